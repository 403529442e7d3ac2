"""Fig. 8: the fraction of balanced nodes."""

from netalloc.paper.config import Section
from netalloc.paper.fields import Positive
from netalloc.paper.figure import Figure


class Settings(Section):
    max_total_bandwidth: Positive = 4


FIGURE = Figure(
    Settings,
    title="balanced_fraction",
    caption="Fraction of balanced nodes against the total bandwidth of a node (Eq. 68).",
    in_paper=True,
)
