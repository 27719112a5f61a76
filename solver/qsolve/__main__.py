import sys

from qsolve.cli.solve import main

sys.exit(main())
