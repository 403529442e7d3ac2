"""What is made of a finished build."""
