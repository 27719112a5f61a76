"""One run from formula to answer, with all engines and all their options."""
