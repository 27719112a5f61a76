"""Plans the steps of the diagrams for a DQBF, whose variables cannot be eliminated in turn."""
