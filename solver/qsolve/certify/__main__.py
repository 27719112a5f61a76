"""Runs the command as `python -m qsolve.certify`."""

import sys

from qsolve.certify.cli import main

sys.exit(main())
