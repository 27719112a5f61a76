"""A propositional CDCL solver whose lemmas come with their resolution chains."""
