"""Certified preprocessing: HQSpre, QRAT+ and depth-monotonic elimination, a module a technique."""
