# The records that the search modules share.
#
# A cube is stored negated, as a clause that the universal player has to satisfy. One piece of code
# then serves both kinds of *constraint*. A literal of a constraint is *primary* if it belongs to
# the constraint's player, and *secondary* if it belongs to the opponent.

from libc.stdint cimport int64_t


cdef enum:  # players
    EXISTS = 0
    FORALL = 1

cdef enum:  # bits of a literal's value; 0 is unassigned
    TRUE = 1
    FALSE = 2
    MUTED = 4  # shifted left by a player: false by purity, so that player's constraints ignore it

cdef enum:  # when blocked clauses are removed
    QBCE_OFF = 0
    QBCE_AT_ROOT = 1
    QBCE_DYNAMIC = 2

cdef enum:
    FIRST_CONSTRAINT = 2   # its place in the arena
    HEADER = 6             # the arena words that a Constraint takes
    UNBOUNDED = 2147483647
    # A stored step has its id in so many low bits. The others are inherited from its premises: the
    # next says that it rests on a merge, and the rest are the marks of legacy.py.
    ID_BITS = 40


cdef struct Variable:
    int level              # quantifier level
    int decision_level     # the last three hold while the variable is assigned
    int position           # on the trail
    int reason             # the constraint that implied it; 0 for decisions and pure literals
    char owner
    char phase             # the sign bit that it had last


cdef struct Constraint:    # followed in the arena by its literals; the first two are watched
    int64_t step           # the proof step that derives it
    int size
    int cursor             # where the last search for a watch ended
    unsigned int used      # the backtrack count when learning last needed it
    unsigned short glue    # decision levels among its primaries when learned; 0 if it was not
    char player
    char blocked           # an input clause that QBCE has removed for now


cdef struct Watch:
    int constraint
    int blocker            # another literal of the constraint; if it is true, no visit is needed


cdef struct Settings:
    int qbce
    int qbce_max_literals
    int qbce_max_occurrences
    bint traditional
    bint qu
    bint long_distance
    bint pure_literals
    bint single_steps      # give every resolution a proof step of its own
    unsigned long long seed


cdef struct Statistics:
    int64_t decisions
    int64_t propagations
    int64_t pure_literals
    int64_t conflicts
    int64_t solutions
    int64_t backtracks
    int64_t restarts
    int64_t initial_cubes
    int64_t initial_cube_literals
    int64_t generalized_cubes
    int64_t blocked_clauses
    int64_t learned_clauses
    int64_t learned_clause_literals
    int64_t learned_cubes
    int64_t learned_cube_literals
    int64_t minimized_literals
    int64_t deleted_constraints
    int64_t resolutions
    int64_t first_clause_resolutions
    int64_t qu_resolutions
    int64_t long_distance_resolutions
    int64_t pseudo_units
    int64_t detours
    int64_t failed_literals
    int64_t carried_constraints
    int64_t carried_cubes
