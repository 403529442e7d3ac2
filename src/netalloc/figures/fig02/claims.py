"""The claim on the bottleneck of Fig. 2."""

import numpy as np

from netalloc.claims.verdicts import IDENTITY, Claims, Finding, Results, finding, need
from netalloc.figures import fig02
from netalloc.observables import IDLE, SATURATED

claims = Claims()


@claims.add(
    "When the link into a poor node saturates, links behind it fall idle.",
    "links beside a saturated one that carry current at the wide W only: at least 1",
    "An exact count on the solved example.",
    IDENTITY,
    source="§5, Fig. 2",
)
def bottleneck_example(results: Results) -> Finding:
    """Test that a link next to a saturated one is idle at Fig. 2's narrowest W, but not at its widest."""
    data, s = results(fig02.FIGURE, any_costs=True)
    need(len(s.bandwidth) > 1, "two bandwidths")
    tight = data.state.values[0]
    wide = data.state.values[-1]
    links = np.array(s.links)
    need((tight == SATURATED).any(), "a link that saturates")
    behind = np.isin(links, links[tight == SATURATED]).any(axis=1)
    count = np.count_nonzero(behind & (tight == IDLE) & (wide != IDLE))
    return finding(count, 0, count > 0)
