"""The techniques that bring a DQBF closer to a QBF."""
