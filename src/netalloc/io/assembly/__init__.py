"""Assembling a network from tables."""
