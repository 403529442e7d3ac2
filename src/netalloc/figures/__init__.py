"""One folder a figure. docs/extending.md shows how to add one; the modules beside them are shared."""
