"""Fig. 4: the distribution of the rescaled currents at growing connectivity, and the idle fraction.

`cases.py` selects the data on which the claims of Figs. 4 and 5 judge the formulas for the currents.
"""

from netalloc.config.fields import Axis, Curves, Real
from netalloc.config.figure import Figure, Grids
from netalloc.config.schema import Config
from netalloc.figures import ranges
from netalloc.figures.sections import COLLAPSE_ENOUGH, COLLAPSE_MEANS, COLLAPSE_SIZE, Collapse, Recursion


class Settings(Collapse):
    """The config keys of Fig. 4: mean capacities for the panels of currents, and for that of idle links."""

    mean_capacity: Curves[Real] = [0.5, 0.1, -5]
    #: The values of ⟨Λ⟩ in the inset.
    inset_mean_capacity: Axis[Real] = COLLAPSE_MEANS
    recursion: Recursion = Recursion(generations=40, samples=6)

    def formula_range(self, mean_capacity: float) -> ranges.Range:
        """Return the `Range` of the formula in the panel of this mean capacity: Eq. 38, or 48 for ⟨Λ⟩ < 0."""
        wide = ranges.few_saturate(self.connectivity[-1], self.bandwidth)
        return ranges.both(wide, ranges.all_short(mean_capacity)) if mean_capacity < 0 else wide


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 4's runs over c and ⟨Λ⟩: for the currents, also by recursion, and for the idle fraction."""
    main = s.runs(config, s.mean_capacity)
    return {"main": main, "inset": s.runs(config, s.inset_mean_capacity)} | s.recursion.beside(main)


FIGURE = Figure(
    Settings,
    runs,
    title="current_collapse",
    caption="The paper's main panel, which we split by mean capacity: the distribution of the rescaled "
    "currents in unsaturated links. An arrow marks the atom of saturated links at |y| = W, with its weight, "
    "where that is 0.1 % or more. The last panel is the paper's inset: the fraction of idle links. Its axis "
    "is stretched near 0 if values crowd there.",
    curves={
        "density_recursion": "We added the recursion (Eq. 13) as solid lines.",
        "line_density": "Dashed lines are Eqs. 38 and 48 at infinite connectivity.",
    },
    in_paper=True,
    full_size=COLLAPSE_SIZE,
    enough=COLLAPSE_ENOUGH,
    drawn={
        "distributions, points": "rescaled_current density",
        "distributions, lines": "density_recursion line_density",
        "distributions, arrows": "link_fraction",
        "last panel, points": "idle_fraction",
        "last panel, line": "line_idle_fraction",
    },
)
