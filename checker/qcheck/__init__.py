"""Replays a proof against a formula, rule by rule."""
