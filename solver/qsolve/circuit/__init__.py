"""A formula as a circuit of AND gates, on which the two players are alike."""
