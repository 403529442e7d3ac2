"""Reading, solving and drawing a network that the user supplies."""
