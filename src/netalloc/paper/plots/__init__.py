"""From a figure's data file to its picture, one module a figure."""
