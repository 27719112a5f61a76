from libcpp.vector cimport vector

# Variables have dense indices from 1, whatever numbers the file gives them. A literal's code is
# twice its variable's index, plus 1 if it is negative, so `code ^ 1` negates it.

cdef class Formula:
    cdef vector[int] names        # by index: the variable's number in the file; entry 0 is unused
    cdef vector[int] levels       # by index: the quantifier level, from 1, outermost first
    cdef vector[char] universal   # by index: whether the variable is universal
    cdef vector[int] literals     # the codes of all clauses in file order, without repeats
    cdef vector[size_t] starts    # clause i, from 0, is literals[starts[i]:starts[i + 1]]
    cdef vector[char] tautology   # by clause: whether it holds both literals of a variable
    cdef readonly long long declared_variables  # the header's counts
    cdef readonly long long declared_clauses
