"""Several races at once, on several cores."""
