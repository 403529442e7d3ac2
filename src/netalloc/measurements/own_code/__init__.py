"""The user's own graphs, capacities and quantities: plain functions that a study names.

Planning only reads their files. The code runs when a sample is measured, and at no other time.
"""


class OwnCodeError(ValueError):
    """A function of the user's failed, or returned what it should not. The message begins with its name."""
