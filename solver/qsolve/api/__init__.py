"""The library: loading, solving, preprocessing, and the incremental Solver."""
