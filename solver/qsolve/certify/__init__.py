"""The qcertify command: solves and checks whole suites, each tool in a process of its own."""

__all__: list[str] = []
