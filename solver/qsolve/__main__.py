from qsolve.cli.solve import launch

launch()
