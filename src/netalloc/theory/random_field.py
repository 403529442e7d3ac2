"""The transition as R → 0, on a random regular graph of any c, for Gaussian capacities.

At R = 0 the potentials minimise Σ(μ_i − Λ_i)²/2 + W Σ|μ_i − μ_j|, and are then cut off at 0. Write each
term as an integral over levels t. The sum then splits into one problem a level: the nodes with μ > t are the
up spins in the ground state of an Ising model with the coupling W and the fields Λ_i − t. The balanced nodes
flip together at t = ⟨Λ⟩, so f_bal is the spontaneous magnetisation of the random-field Ising model at T = 0.

A branch of the graph passes on the field u = clip(z + Σu′, ±W), with a Gaussian z and c − 1 terms u′. The law
of u is two atoms at ±W and a smooth density between them. We hold it as weights on ±W and on Gauss–Legendre
nodes, and add the terms by Fourier's transform, so nothing is sampled.
"""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq, root

from netalloc.theory import maxwell
from netalloc.util.arrays import Array

FINENESS = 1  # of both grids; a larger value changes no digit that we quote
_TAIL = 9.0  # beyond it, a Gaussian and its transform are below rounding


class _Branch:
    """The recursion for the law of the field u that a branch passes on, at one c and W."""

    def __init__(self, connectivity: int, bandwidth: float) -> None:
        """Lay out the grid of fields between ±W, and the waves of the Fourier transform."""
        self._connectivity = connectivity
        nodes, weights = np.polynomial.legendre.leggauss(FINENESS * (12 + math.ceil(6 * bandwidth)))
        self._inner, self._widths = bandwidth * nodes, bandwidth * weights
        self._fields = np.array([-bandwidth, *self._inner, bandwidth])
        # The midpoint rule is exact for a sum that stays within half its period.
        self._step = math.pi / (FINENESS * ((connectivity + 1) * bandwidth + _TAIL))
        self._waves = np.arange(self._step / 2, _TAIL, self._step)
        self._phases = np.exp(1j * np.outer(self._waves, self._fields))

    def _shifted_transform(self, law: Array, terms: int, x: Array) -> Array:
        """Return the characteristic function of z + Σu − x for each x, times the weight of each wave."""
        transform = np.exp(-(self._waves**2) / 2) * (self._phases @ law) ** terms
        return np.exp(-1j * np.outer(x, self._waves)) * transform * self._step / math.pi

    def _density(self, law: Array, terms: int, x: Array) -> Array:
        """Return the density at x of z + Σu, a Gaussian plus `terms` fields drawn from `law`."""
        return self._shifted_transform(law, terms, x).real.sum(axis=1)

    def _mean_sign(self, law: Array, terms: int, x: Array) -> Array:
        """Return the mean sign of z + Σu − x, by Gil-Pelaez's formula."""
        return 2 * (self._shifted_transform(law, terms, x).imag / self._waves).sum(axis=1)

    def renewed(self, law: Array) -> Array:
        """Return the law of the field u after one more generation of the recursion."""
        terms = self._connectivity - 1
        lower, upper = self._mean_sign(law, terms, self._fields[[0, -1]])
        weights = np.array(
            [(1 - lower) / 2, *self._widths * self._density(law, terms, self._inner), (1 + upper) / 2]
        )
        return weights / weights.sum()

    def disordered(self) -> Array:
        """Return the symmetric law of the field u, which is a fixed point at any bandwidth."""
        law = np.full(len(self._fields), 1 / len(self._fields))
        for _ in range(1000):
            earlier, new = law, self.renewed(law)
            law = (new + new[::-1]) / 2
            if np.abs(law - earlier).max() < 1e-14:
                return law
        raise RuntimeError("the symmetric law of the fields did not settle")

    def ordered(self) -> Array:
        """Return the law of the field u at the fixed point that is reached from all spins up.

        Near the transition iterating alone is too slow, so a root finder finishes.
        """
        law = np.eye(len(self._fields))[-1]
        for _ in range(300):
            law = self.renewed(law)
        law = root(lambda trial: self.renewed(trial) - trial, law, tol=1e-13).x
        if np.abs(self.renewed(law) - law).max() > 1e-10:
            raise RuntimeError("the law of the fields did not settle")
        return law

    def growth(self) -> float:
        """Return the factor by which a small bias of the symmetric law grows in one generation.

        A bias δF of its distribution function becomes (c − 1) ∫ p(x − y) δF(y) dy between ±W, where p is the
        density of z and the other c − 2 terms.
        """
        gaps = self._inner[:, None] - self._inner
        kernel = self._density(self.disordered(), self._connectivity - 2, gaps.ravel()).reshape(gaps.shape)
        symmetric = kernel * np.sqrt(np.outer(self._widths, self._widths))
        return float((self._connectivity - 1) * np.linalg.eigvalsh(symmetric)[-1])

    def magnetisation(self) -> float:
        """Return the mean spin of a node with c branches, at the ordered fixed point."""
        return float(self._mean_sign(self.ordered(), self._connectivity, np.zeros(1))[0])


@cache
def critical_bandwidth(connectivity: float) -> float:
    """Return the total bandwidth W̃ = cW above which there are balanced nodes, as R → 0.

    Parameters
    ----------
    connectivity
        c, a whole number or infinity. Below 3 there is no transition.

    Returns
    -------
    float
        The critical W̃. It falls to the paper's √(π/2) as c grows, and is infinite for c < 3.

    Examples
    --------
    >>> [round(critical_bandwidth(c), 3) for c in (3, 10, math.inf)]
    [2.893, 1.518, 1.253]
    """
    if connectivity == math.inf:
        return maxwell.CRITICAL_BANDWIDTH
    if not (connectivity >= 1 and float(connectivity).is_integer()):
        raise ValueError(f"the connectivity must be a whole number of 1 or more, not {connectivity}")
    if connectivity < 3:
        return math.inf
    c = int(connectivity)
    return brentq(lambda total: _Branch(c, total / c).growth() - 1, 1.2, 3.0, xtol=1e-12)


def balanced_fraction(connectivity: float, total_bandwidth: float) -> float:
    """Return the share of the nodes at μ = ⟨Λ⟩ as R → 0, for ⟨Λ⟩ < 0. At c = ∞ it is Eq. 68.

    Parameters
    ----------
    connectivity
        c, a whole number or infinity.
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    float
        f_bal, which is 0 up to `critical_bandwidth`.

    Examples
    --------
    >>> [round(balanced_fraction(5, total), 3) for total in (1.7, 2.1, 2.5)]
    [0.0, 0.737, 0.951]
    """
    if not total_bandwidth >= 0:
        raise ValueError(f"the total bandwidth must be 0 or more, not {total_bandwidth}")
    if total_bandwidth <= critical_bandwidth(connectivity):
        return 0.0
    if connectivity == math.inf:
        return maxwell.balanced_fraction(total_bandwidth)
    if total_bandwidth * (1 - 2 / connectivity) > _TAIL:  # every branch passes on +W
        return 1.0
    return min(abs(_Branch(int(connectivity), total_bandwidth / connectivity).magnetisation()), 1.0)
