"""The one way in which a valid proof can fail to give a strategy."""


class NotExtractable(ValueError):
    """The trace uses a rule from which no strategy can be read."""
