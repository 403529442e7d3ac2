"""From stored runs to all that a figure plots, one module a figure."""
