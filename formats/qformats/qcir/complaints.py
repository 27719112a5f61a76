"""The wording of syntax errors, which the compiled parser and the grammar's share."""

from qformats.impostors import impostor

LONGEST_SHOWN = 40
CUT_OFF = "the file is cut off"
NO_OUTPUT = "the file has no output(...)"
STATEMENT = "a quantifier, output(...) or a gate's definition"
OPERATOR = "a quantifier or and, or, xor, ite"


def quoted(text: str) -> str:
    """A piece of the file for a message: short, and with unprintable characters escaped."""
    return repr(text if len(text) <= LONGEST_SHOWN else text[:LONGEST_SHOWN] + "...")


def unexpected(wanted: str, rest: str) -> str:
    """For a line that goes on with `rest`, which is not empty."""
    if rest[0] == "\0":
        return "found a NUL byte: the file is damaged, or it is not text"
    if rest[0] == "\ufffd":
        return "found a character that is not UTF-8: save the file in that encoding"
    if not rest[0].isprintable():
        return f"the character U+{ord(rest[0]):04X} may stand only in a comment"
    return f"expected {wanted}, found {quoted(rest)}"


def not_a_statement(word: str, rest: str) -> str:
    """For a word at the start of a statement, if `rest` follows it in place of '='."""
    if word == "p" and rest.startswith("cnf"):
        return "this is QDIMACS, not QCIR; in QDIMACS a comment begins with 'c', not '#'"
    if not rest.startswith("("):
        return impostor(f"{word} {rest}".encode()) or unexpected(f"'=' after {quoted(word)}", rest)
    if word.lower() == "output":
        return "there is a second output(...)"
    if word.lower() in ("free", "exists", "forall", "depend", "henkin"):
        return f"{word}(...) must come before the output and the gates"
    return unexpected(STATEMENT, word + rest)
