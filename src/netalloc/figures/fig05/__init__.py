"""Fig. 5: the distribution of the rescaled potentials at growing connectivity, and their variance."""

from netalloc.config.fields import Axis, Real
from netalloc.config.figure import Figure, Grids
from netalloc.config.schema import Config
from netalloc.figures import ranges
from netalloc.figures.sections import COLLAPSE_ENOUGH, COLLAPSE_MEANS, COLLAPSE_SIZE, Collapse, Recursion


class Settings(Collapse):
    """The config keys of Fig. 5: one mean capacity for the distribution, and a sweep for the variance."""

    mean_capacity: Real = -5
    #: The values of ⟨Λ⟩ in the inset.
    inset_mean_capacity: Axis[Real] = COLLAPSE_MEANS
    recursion: Recursion = Recursion(generations=40, samples=6)

    @property
    def formula_range(self) -> ranges.Range:
        """Whether these settings are in the range of Eq. 49: all nodes are short and few links saturate."""
        return ranges.both(
            ranges.all_short(self.mean_capacity), ranges.few_saturate(self.connectivity[-1], self.bandwidth)
        )


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 5's runs over c: at one ⟨Λ⟩ for P(μ), also by recursion, and over ⟨Λ⟩ for the variance."""
    main = s.runs(config, [s.mean_capacity])
    return {"main": main, "inset": s.runs(config, s.inset_mean_capacity)} | s.recursion.beside(main)


FIGURE = Figure(
    Settings,
    runs,
    title="potential_collapse",
    caption="(a) The paper's main panel: the distribution of the rescaled potentials, with each sample "
    "centred on its own mean. (b) Its inset: their variance within a sample. The axis of ⟨Λ⟩ is stretched "
    "near 0 if values crowd there.",
    curves={
        "density_recursion": "We added the recursion (Eq. 13) as solid lines.",
        "line_density": "The dashed and dotted lines are Eq. 49.",
    },
    in_paper=True,
    full_size=COLLAPSE_SIZE,
    enough=COLLAPSE_ENOUGH,
    drawn={
        "(a), points": "rescaled_potential density",
        "(a), lines": "density_recursion line_density",
        "(b), points": "within_variance",
        "(b), lines": "variance_theory",
    },
)
