"""`make bench`: netalloc beside the solvers a user would pick instead."""
