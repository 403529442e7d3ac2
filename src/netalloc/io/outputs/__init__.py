"""Writing the results of `netalloc solve`."""
