"""The version that the three packages are released under."""

VERSION = "0.1.0"
