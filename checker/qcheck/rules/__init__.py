"""All that a verdict rests on, besides the readers of qformats."""
