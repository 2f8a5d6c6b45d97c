"""Many lists of integers in a few arrays, which the garbage collector never walks."""

from nltk_cky.native import buffers


class LinkedLists:
    """By key, a chain of pairs, newest first. Entry 0 ends every chain."""

    def __init__(self) -> None:
        self.heads: dict[int, int] = {}
        self.first = buffers.zeros(1)
        self.second = buffers.zeros(1)
        self.next = buffers.zeros(1)
        self.length = buffers.zeros(1)

    def head(self, key: int) -> int:
        return self.heads.get(key, 0)

    def add(self, key: int, first: int, second: int) -> None:
        entry, older = self.length.size, self.head(key)
        self.first.pad(entry + 1, 0)
        self.second.pad(entry + 1, 0)
        self.next.pad(entry + 1, 0)
        self.first.at[entry], self.second.at[entry] = first, second
        self.next.at[entry] = older
        self.length.append(self.length.at[older] + 1)
        self.heads[key] = entry
