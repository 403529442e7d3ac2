"""The jobs, under the names by which projects laid out by netalloc 0.1.0 call them."""
