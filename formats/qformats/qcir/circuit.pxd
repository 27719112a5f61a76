cimport cython
from libcpp.vector cimport vector

from qformats.qcir.names cimport Names

# A literal's code is twice the number of its name, plus 1 if it is negated.

cdef enum:  # the kinds of statements, in the order of KEYWORDS
    NO_KEYWORD, AND, OR, XOR, ITE, EXISTS, FORALL, FREE, DEPEND, HENKIN, OUTPUT

cdef enum:  # the states of a name in walk_gates; with the first two it is done
    PLAIN, QUANTIFIED, WAITING, ON_PATH

cdef enum:
    MAX_SIZE = 250000000  # gates, inputs and variables; so every count fits an int after copying

cdef struct Gate:  # it binds operands[start:inputs], and reads operands[inputs:end]
    int name
    int start
    int inputs
    int end
    long long line
    char kind
    char quantified  # whether a variable is bound in or below it; set by `finish`

cdef struct Variable:  # of the prefix; one of kind DEPEND depends on the names operands[start:end]
    int name
    int kind
    int start
    int end

cdef struct Meaning:
    int gate      # its index, or 0
    int variable  # its place in the prefix, or 0
    int binders   # how many quantifier gates bind it
    int latest    # the name made for the latest of a gate's different definitions, or 0


@cython.final
cdef class Circuit:
    cdef str source
    cdef Names names
    cdef vector[Meaning] meanings  # by name
    cdef vector[char] marks        # by name: scratch space of check_variables
    cdef vector[Variable] prefix   # outermost first, from 1
    cdef vector[Gate] gates        # in the file's order, from 1
    cdef vector[int] operands      # codes; a reader appends those of a statement, and then adds it
    cdef int pending               # where those start
    cdef int output
    cdef long long output_line     # 0 until there is an output
    cdef bint is_dqbf
    cdef bint past_free
    cdef long long missing_comma   # the first line that separates literals by blanks alone, or 0
    cdef long long redefinitions
    cdef long long redefinition_line  # of the first
    cdef int redefined_name

    cdef int name_of(self, const char* text, size_t size) except -1
    cdef int new_name(self, bytes text) except -1
    cdef int push(self, int code, long long line) except -1
    cdef int add_block(self, int kind, long long line) except -1
    cdef int set_output(self, long long line) except -1
    # The first `bound` of the pending operands are the gate's variables.
    cdef int add_gate(self, int name, int kind, int bound, long long line) except -1
    cdef object error(self, long long line, str cause)
    cdef str quoted(self, int name)

    cdef int add_variable(self, int name, int kind, long long line) except -1
    cdef int add_dependent(self, long long line) except -1
    cdef int check_variables(self, int end, long long line) except -1
    cdef int resolved(self, int code) noexcept
    cdef bint repeats(self, Gate* gate, Gate* earlier) noexcept
    cdef int check_names(self) except -1
    cdef int check_known(self, int code, long long line) except -1
    cdef int walk_gates(self) except -1
    cdef object cycle_error(self, list cycle)
