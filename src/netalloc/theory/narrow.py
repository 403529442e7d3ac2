"""The limit of zero bandwidth, in which every node keeps what it has."""

from scipy.special import ndtr

from netalloc.arrays import Numbers
from netalloc.theory.gaussian import second_moment


def energy(mean_capacity: Numbers) -> Numbers:
    """Energy per node, Eq. 28."""
    return second_moment(-mean_capacity) / 2


def idle_fraction(mean_capacity: Numbers) -> Numbers:
    """Fraction of links with a surplus at both ends.

    Eq. 29, whose printed erf has the wrong sign; see docs/replication.md.
    """
    return ndtr(mean_capacity) ** 2


def idle_fraction_as_printed(mean_capacity: Numbers) -> Numbers:
    return ndtr(-mean_capacity) ** 2
