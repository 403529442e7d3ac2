"""Shrink the gaps between demands, which leaves the optimal currents as they are.

If two demands differ by far more than their nodes can receive, every link between them saturates, and the
size of the difference no longer matters. Closing such gaps brings μ down to the scale of the flows.
"""

from dataclasses import replace

import numpy as np

from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


def closed_gaps(problem: Problem, flow: float) -> tuple[Problem, Array]:
    """Return a problem with the same currents but smaller demands, and by how much each demand was cut.

    It has no link wider than `flow`, and no gap between demands wider than is needed to saturate a link.
    """
    drive = problem.drop_for(np.array(flow)).max() + (
        0.0 if problem.bias is None else np.abs(problem.bias).max()
    )
    enough = 4 * (problem.network.degree.max() * flow + drive)
    demands, level = np.unique(np.append(np.maximum(-problem.capacity, 0), 0), return_inverse=True)
    closed = np.cumsum(np.minimum(np.diff(demands, prepend=0), enough))
    capacity = np.where(problem.capacity > 0, np.minimum(problem.capacity, enough), -closed[level[:-1]])
    near = replace(
        problem,
        capacity=capacity,
        bandwidth=np.minimum(problem.bandwidth, flow),
        reverse_bandwidth=None if problem.bias is None else np.minimum(problem.backward, flow),
        scale=max(float(closed[-1]), flow),
    )
    cut = np.cumsum(np.maximum(np.diff(demands, prepend=0) - enough, 0))
    return near, cut[level[:-1]]
