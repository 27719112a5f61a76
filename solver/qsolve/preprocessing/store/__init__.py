"""The formula while it is rewritten, where every change records its proof step."""
