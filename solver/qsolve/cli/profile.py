"""The lines of --stats: the counters by engine and technique, with each one's share of the time."""

from qsolve.base.accounts import Accounts, total

REST = "reading and the rest"


def as_lines(accounts: Accounts, seconds: float) -> list[str]:
    """`seconds` is the CPU time of the whole run.

    Each counter appears once under its own name, with its total. One to which several engines have
    added does so at the end, and before that as `engine.counter`.
    """
    sources = total(
        *({name: int(n > 0) for name, n in a.counters.items()} for a in accounts.values())
    )
    totals = accounts.counters()
    # A counter that is still zero goes with the last account that has it, which is a technique's.
    homes = {name: title for title, each in accounts.items() for name in each.counters}
    homes |= {name: t for t, each in accounts.items() for name, n in each.counters.items() if n}
    lines: list[str] = []
    idle: list[str] = []
    for title, share in shares(accounts, seconds).items():
        counters = accounts[title].counters
        rows = [
            row(f"{title}.{name}" if sources[name] > 1 else name, count)
            for name, count in counters.items()
            if (count if sources[name] > 1 else homes[name] == title)
        ]
        if share or any(counters.values()):
            lines += [f"c == {title}: {share:.1%} of the time", *rows]
        else:
            idle += rows
    lines += ["c == not run", *idle] if idle else []
    lines.append("c == all together")
    return lines + [row(name, totals[name]) for name in totals if sources[name] > 1]


def as_json(accounts: Accounts, seconds: float) -> dict[str, object]:
    return {
        title: {"share": round(share, 4), "statistics": accounts[title].counters}
        for title, share in shares(accounts, seconds).items()
    }


def shares(accounts: Accounts, seconds: float) -> dict[str, float]:
    """Of the time, with each engine's parts right after it."""
    whole = [title for title in accounts if "/" not in title]
    measured = sum(accounts[title].seconds for title in whole)
    seconds = max(seconds, measured, 1e-9)
    found = {
        title: accounts[title].seconds / seconds
        for engine in whole
        for title in accounts
        if title.partition("/")[0] == engine
    }
    return found | {REST: 1 - measured / seconds}


def row(name: str, value: float) -> str:
    return f"c {name:<28}{value:>14}" if len(name) < 28 else f"c {name} {value}"
