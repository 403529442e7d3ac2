"""Fig. 7: Maxwell's construction."""

from netalloc.paper.config import Section
from netalloc.paper.fields import NonNegative, Real
from netalloc.paper.figure import Figure


class Settings(Section):
    total_bandwidth: NonNegative = 3
    mean_capacity: Real = -5


FIGURE = Figure(
    Settings,
    title="maxwell_construction",
    caption="(a) The turning points of Eq. 58. (b) The plateau at μ_o that replaces them, with the "
    "areas A and B.",
    in_paper=True,
)
