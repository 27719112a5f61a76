"""Trimming, drawing and the search for hints. No verdict rests on these."""
