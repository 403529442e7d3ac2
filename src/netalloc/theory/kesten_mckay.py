"""Exact results at finite c, for a regular graph on which every node is short and no link saturates.

Then μ = (I + L/R)⁻¹Λ, and averages follow from the Kesten–McKay spectrum of the Laplacian L through
its resolvent G(z) = ⟨1/(z − c + λ)⟩ at z = c + R. These are not in the paper.
"""

import numpy as np

from netalloc.util.arrays import Numbers


def _resolvent(c: Numbers, resistance: Numbers) -> tuple[Numbers, Numbers]:
    """Return the resolvent G of the Kesten–McKay spectrum and −dG/dz, both at z = c + R."""
    z = c + resistance
    root = np.sqrt(z**2 - 4 * (c - 1))
    branch = 2 / (z + root)  # G of one branch of the tree
    value = 1 / (z - c * branch)
    return value, value**2 * (1 + c * branch / root)


def slope(connectivity: Numbers, resistance: Numbers) -> Numbers:
    """Return the regression slope of μ on Λ: ⟨(1 + λ/R)⁻¹⟩ = R G(c + R), averaged over the eigenvalues λ.

    Parameters
    ----------
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float or ndarray
        The slope. It tends to R/(c + R) at large c.

    Examples
    --------
    On a chain it is 1/√(1 + 4/R).

    >>> round(float(slope(connectivity=2, resistance=0.5)), 6)
    0.333333
    """
    return resistance * _resolvent(connectivity, resistance)[0]


def potential_variance(connectivity: Numbers, resistance: Numbers, nodes: float = np.inf) -> Numbers:
    """Return the variance of the potentials: σ²_μ = ⟨(1 + λ/R)⁻²⟩ + 1/N.

    Parameters
    ----------
    connectivity
        c, the number of links at a node.
    resistance
        R.
    nodes
        N. The mean capacity of a sample wanders by 1/√N, and all its potentials with it.

    Returns
    -------
    float or ndarray
        σ²_μ.

    Examples
    --------
    >>> round(float(potential_variance(connectivity=2, resistance=0.5)), 6)
    0.185185
    """
    return resistance**2 * _resolvent(connectivity, resistance)[1] + 1 / nodes
