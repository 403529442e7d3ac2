"""The three solvers, their shared certificate and `solve`."""
