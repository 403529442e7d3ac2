"""Some of the converged messages of message passing, with all that enters Eqs. 30–33."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netalloc.measurements.record import Record, arrays, numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import Simulation

KEPT = 100


@dataclass(frozen=True, kw_only=True)
class Messages(Simulation):
    """A run that keeps some converged messages, on regular graphs at one bandwidth.

    Node j sends to i, and hears from k.
    """

    method: str = "message_passing"
    VARIABLES: ClassVar[dict[str, str]] = {
        "sent_slope": "A_ij",
        "sent_curvature": "B_ij",
        "sender_capacity": "Lambda_j",
        "drawn_current": "y_ij",
        "heard_sum": "sum of A_jk over k other than i",
        "heard_slope": "A_jk of one k",
        "heard_current": "y_jk of that k",
        "mean_slope": "mean of all A, m_A",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        """Pass messages on one sample until they converge, and record KEPT of them with their inputs."""
        from netalloc.measurements.solving import make_problem
        from netalloc.solvers.message_passing import converged_messages

        network, noise, seed = draw()
        problem = make_problem(self, network, self.mean_capacity + noise, self.sweep[0], self.resistance)
        messages, bound = converged_messages(problem, self.tolerance, seed)
        j = np.arange(KEPT) % network.n_nodes
        heard = messages.slope.reshape(network.n_nodes, -1)[j]
        to_i = messages.opposite[messages.start[j]]
        from_k = messages.start[j + 1] - 1
        return numbers(error_bound=bound, mean_slope=messages.slope.mean()) | arrays(
            "message",
            sent_slope=messages.slope[to_i],
            sent_curvature=messages.curvature[to_i],
            sender_capacity=problem.capacity[j],
            drawn_current=messages.current[to_i],
            heard_sum=heard[:, 1:].sum(axis=1),
            heard_slope=messages.slope[from_k],
            heard_current=messages.current[from_k],
        )
