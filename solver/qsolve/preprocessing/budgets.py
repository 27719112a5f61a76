"""How much work the steps of preprocessing may do."""

# A step's budget is so many ticks for each literal of the formula, at 100% effort. These are
# round guesses that keep preprocessing linear; the steps that gain most get most.
LIGHT, MEDIUM, HEAVY = 20, 60, 300
PROPAGATING = 2 * MEDIUM  # for the steps that propagate once or more for each clause
# Small formulas can afford to be finished, and large ones should not wait long for the search.
SMALLEST_SIZE = 30_000  # budgets are those of a formula with at least so many literals
LARGEST_SIZE = 150_000  # and the costly techniques' are those of one with at most so many
MOST_ROUNDS = 10  # a backstop: rounds end sooner once they gain little
