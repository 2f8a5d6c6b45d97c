"""Work that can run while other threads run too."""

from nltk_cky.native import primitives


class Task:
    def run(self) -> bool:
        raise NotImplementedError

    def perform(self, release_gil: bool) -> bool:
        """Getting the GIL back can take longer than a short task does."""
        return primitives.without_gil(self) if release_gil else self.run()
