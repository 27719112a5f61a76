"""A formula's size and prefix in one line, for the log."""

from qformats.formula import Formula

_BLOCKS_AT_EACH_END = 4


def describe(formula: Formula) -> str:
    sizes = (
        f"{formula.variable_count} variables, {formula.clause_count} clauses,"
        f" {formula.literal_count} literals"
    )
    if formula.is_dqbf:
        universals, dependencies = formula.universal_count, formula.dependency_count
        return f"{sizes}; {universals} universals, {dependencies} dependencies"
    blocks = [f"{kind}{len(block)}" for kind, block in formula.prefix]
    if len(blocks) > 2 * _BLOCKS_AT_EACH_END + 1:
        hidden = len(blocks) - 2 * _BLOCKS_AT_EACH_END
        blocks[_BLOCKS_AT_EACH_END:-_BLOCKS_AT_EACH_END] = [f"({hidden} more blocks)"]
    return f"{sizes}; prefix {' '.join(blocks) or 'empty'}"
