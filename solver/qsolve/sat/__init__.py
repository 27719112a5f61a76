"""A propositional CDCL solver whose lemmas come with their resolution chains.

Its clients use only what solver.pxd declares.
"""
