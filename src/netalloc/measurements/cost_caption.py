"""Describe the cost functions in the note below a figure.

No run's digest covers this module, so rewording it solves nothing again.
"""

from dataclasses import asdict

from netalloc.measurements.run import Costs


def costs_in_words(costs: Costs) -> str:
    """Return a sentence that lists the nonzero terms of the costs, such as "Friction 0.5."; or else ""."""
    parts = [f"{name.replace('_', ' ')} {value:g}" for name, value in asdict(costs).items() if value]
    return f"{', '.join(parts).capitalize()}." if parts else ""
