"""Reading the figure data of earlier releases."""
