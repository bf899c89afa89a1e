class Shop:
    def __init__(
        self, durations: list[int], releases: list[int], jobs: list[int], loads: list[list[int]], /
    ) -> None: ...
    def margins(self, sequences: list[list[int]], /) -> tuple[list[int], list[int]]: ...
    def tighten(
        self,
        horizon: int,
        heads: list[int],
        tails: list[int],
        orders: list[int],
        strength: int,
        seconds: float,
        /,
    ) -> tuple[list[int], list[int], list[int]] | None: ...
    def search(
        self, first: list[list[int]], steps: int, target: int, seed: int, seconds: float, /
    ) -> list[list[int]]: ...
