from qsolve.cli import launch_qsolve

launch_qsolve()
