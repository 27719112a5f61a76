# The limits of a formula.

cdef enum:
    MAX_NAME = 2147483647         # the greatest number that a file may give a variable
    MAX_VARIABLES = 1073741822    # so that every code, and the number of codes, fits an int
    MAX_CLAUSES = 2147483647
