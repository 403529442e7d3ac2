"""Helpers that know no physics."""
