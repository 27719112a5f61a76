import sys

from qsolve.cli import main

sys.exit(main())
