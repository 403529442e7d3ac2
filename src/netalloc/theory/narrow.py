"""The limit of zero bandwidth, in which every node keeps what it has. Capacities are Gaussian."""

from scipy.special import ndtr

from netalloc.theory.gaussian import second_moment
from netalloc.util.arrays import Numbers


def energy(mean_capacity: Numbers) -> Numbers:
    """Return the energy per node as W → 0, Eq. 28: the mean of Λ²/2 over the nodes with Λ < 0.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.

    Returns
    -------
    float or ndarray
        E/N.

    Examples
    --------
    >>> float(energy(0))
    0.25
    """
    return second_moment(-mean_capacity) / 2


def idle_fraction(mean_capacity: Numbers) -> Numbers:
    """Return the fraction of idle links as W → 0, when both ends must start with a surplus: Φ(⟨Λ⟩)².

    Φ is the Gaussian distribution function. This is Eq. 29, whose printed erf has the wrong sign; see
    docs/replication.md.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.

    Returns
    -------
    float or ndarray
        A share of all links.

    Examples
    --------
    >>> round(float(idle_fraction(0.8)), 3)
    0.621
    """
    return ndtr(mean_capacity) ** 2


def idle_fraction_as_printed(mean_capacity: Numbers) -> Numbers:
    """Return the fraction of idle links by Eq. 29 as printed, Φ(−⟨Λ⟩)², as a rival of `idle_fraction`.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.

    Returns
    -------
    float or ndarray
        A share of all links.

    Examples
    --------
    >>> round(float(idle_fraction_as_printed(0.8)), 3)
    0.045
    """
    return ndtr(-mean_capacity) ** 2
