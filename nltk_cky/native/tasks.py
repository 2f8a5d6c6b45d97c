"""Work that `native.without_gil` can run."""


class Task:
    def run(self) -> bool:
        raise NotImplementedError
