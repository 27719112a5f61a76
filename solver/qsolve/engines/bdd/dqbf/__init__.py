"""Plans the steps of the diagrams for a DQBF, whose variables cannot simply be eliminated in turn."""
