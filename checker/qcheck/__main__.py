"""Runs the command as `python -m qcheck`."""

import sys

from qcheck.cli import main

sys.exit(main())
