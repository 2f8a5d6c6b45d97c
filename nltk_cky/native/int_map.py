"""A dictionary of integers, for loops that cannot afford an object for each key."""

from nltk_cky.native import buffers
from nltk_cky.native.buffers import BitWords

_SCATTER = 0x9E3779B97F4A7C15  # 2**64 over the golden ratio, for Fibonacci hashing


class IntMap:
    """No key is negative. One that finds its slot taken goes on to the next."""

    def __init__(self, slots: int = 512) -> None:
        self.keys = BitWords(slots)
        self.values = buffers.room_for(slots)
        self.size = 0

    def setdefault(self, key: int, value: int) -> int:
        if 2 * self.size == self.keys.size:
            self.grow()
        keys, mask = self.keys.at, self.keys.size - 1
        slot = key * _SCATTER >> 32 & mask
        while keys[slot] and keys[slot] != key + 1:
            slot = slot + 1 & mask
        if not keys[slot]:
            keys[slot], self.values.at[slot] = key + 1, value
            self.size += 1
        return self.values.at[slot]

    def grow(self) -> None:
        larger = IntMap(4 * self.keys.size)
        for slot in range(self.keys.size):
            if self.keys.at[slot]:
                larger.setdefault(self.keys.at[slot] - 1, self.values.at[slot])
        self.keys, self.values = larger.keys, larger.values
