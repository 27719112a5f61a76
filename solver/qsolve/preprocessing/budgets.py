"""How much work the steps of preprocessing may do."""

# A step's budget is so many ticks for each literal of the formula, at 100% effort.
LIGHT, MEDIUM, HEAVY = 20, 60, 300
SMALLEST_SIZE = 30_000  # budgets are those of a formula with at least so many literals
LARGEST_SIZE = 150_000  # and the costly techniques' are those of one with at most so many
MOST_ROUNDS = 10
