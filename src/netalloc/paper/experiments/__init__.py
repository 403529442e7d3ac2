"""What a solver job computes for one sample, one module a kind of run."""
