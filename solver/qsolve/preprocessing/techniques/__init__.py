"""A module for each technique, and for what several of them share."""
