"""Records derivations, and writes those that an answer rests on."""
