"""The files that builds have left on the disk."""
