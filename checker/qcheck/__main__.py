"""Runs the command as `python -m qcheck`."""

from qcheck.cli import launch

launch()
