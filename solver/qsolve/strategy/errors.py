"""How a valid proof can fail to give a strategy."""


class NotExtractable(ValueError):
    """The trace uses a rule from which no strategy can be read."""


class NoStrategy(NotExtractable):
    """The answer is right, but no proof of it has a strategy."""

    def __init__(self) -> None:
        super().__init__("a false DQBF has no strategy: no single play shows that it is false")
