"""The config's keys and their checks, and what a figure declares."""
