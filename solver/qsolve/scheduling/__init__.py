"""Which engine gets which form of the formula, and for how long. It names no engine."""
