"""`netalloc status` and `netalloc clean`."""
