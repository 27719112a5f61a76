"""What every layer uses: options, errors, the meter of work, and containers."""
