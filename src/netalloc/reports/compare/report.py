"""Compare the figures, parameters and verdicts of two builds, and put the outcome into words."""

from collections import Counter, defaultdict
from typing import NamedTuple

from netalloc.config.values import as_config_text
from netalloc.reports.compare.builds import Build, parameters_of
from netalloc.reports.compare.judge import AGREES, DIFFERS, IDENTICAL, Judgement, judge

PARAMETERS, VERDICTS = "Parameters that differ", "Verdicts that changed"  # headings of the report


class Report(NamedTuple):
    """The comparison of two builds, with a judgement on each figure that both have."""

    a: Build
    b: Build
    figures: dict[str, Judgement]

    @property
    def differing(self) -> list[str]:
        """The names of the figures that differ between the builds."""
        return [name for name, judgement in self.figures.items() if judgement.status == DIFFERS]

    @property
    def conclusion(self) -> str:
        """The report's last line: whether the builds agree, in how many figures, and with what caveats."""
        count = Counter(judgement.status for judgement in self.figures.values())
        words = {IDENTICAL: "identical", AGREES: "within errors", DIFFERS: "different"}
        tally = ", ".join(f"{count[status]} {word}" for status, word in words.items() if count[status])
        compared = len(self.figures)
        total = len(self.a.data.keys() | self.b.data.keys())
        verdict = "differ" if self.differing else "agree"
        if compared == total:
            text = f"The builds {verdict}. Figures that both have: {tally}."
        else:
            text = f"The builds {verdict} in the figures that both have: {tally}. "
            text += f"Only {compared} of {total} figures could be compared."
        if unjudged := sum(len(judgement.unjudged) for judgement in self.figures.values()):
            text += f" Variables that changed and have no errors were left out: {unjudged}."
        if keys := self._changed_model_keys():
            ending = " …" if len(keys) > 3 else "."
            text += f" They were made with other parameters: {', '.join(keys[:3])}{ending}"
        if self.a.outdated or self.b.outdated:
            text += " Some results no longer follow their config."
        return text

    def _changed_model_keys(self) -> list[str]:
        """Return the config keys that differ between the builds, except seeds and sample or point counts."""
        keys = dict.fromkeys(key for key, _, _ in self._parameter_changes())
        return [key for key in keys if not key.endswith(("seed", "samples", "points"))]

    def sections(self) -> dict[str, list[str]]:
        """Return the report's lines by heading, without the empty sections.

        They list changed parameters and verdicts, outdated results, and what only one build has.
        """
        a, b = self.a, self.b
        sections = {PARAMETERS: self._parameter_lines(), VERDICTS: self._verdict_lines()}
        for own, other in (a, b), (b, a):
            sections[f"Out of date in {own.name}"] = list(own.outdated)
            only = [name for name in own.data if name not in other.data]
            if claims := own.claims.keys() - other.claims.keys():
                only.append(f"{len(claims)} verdicts")
            if only:
                sections[f"Only in {own.name}"] = [", ".join(only)]
        return {title: lines for title, lines in sections.items() if lines}

    def _parameter_changes(self) -> dict[tuple[str, str, str], list[str]]:
        """Map each differing parameter, as (key, value in a, value in b), to the figures that it differs in.

        A key that only one release has is no difference, unless it is a cost that is set.
        """
        figures_by_change = defaultdict(list)
        for name in self.figures:
            a = parameters_of(self.a.data[name])
            b = parameters_of(self.b.data[name])
            for key in a | b:
                if (key in a and key in b) or key.startswith("costs."):
                    first, second = (as_config_text(side.get(key, 0)) for side in (a, b))
                    if first != second:
                        figures_by_change[key, first, second].append(name)
        return figures_by_change

    def _parameter_lines(self) -> list[str]:
        """Return a line of text for each parameter that differs, with a seed or cost of all figures first."""
        figures_by_change = {
            f"{key}: {a} against {b}": names for (key, a, b), names in self._parameter_changes().items()
        }
        lines = []
        for change, names in figures_by_change.items():
            is_in_all_figures = len(names) > 1 and names == list(self.figures)
            lines.append(change if is_in_all_figures else f"{', '.join(names)}: {change}")
        return sorted(lines, key=lambda line: not line.startswith(("seed", "costs")))

    def _verdict_lines(self) -> list[str]:
        """Return a line of text for each kind of change of verdict, with the claims that changed so."""
        changes = defaultdict(list)
        for name, row in self.a.claims.items():
            if name in self.b.claims and row["verdict"] != self.b.claims[name]["verdict"]:
                changes[f"{row['verdict']} against {self.b.claims[name]['verdict']}"].append(name)
        return [f"{change} ({len(names)}): {', '.join(names)}" for change, names in changes.items()]


def compare(a: Build, b: Build) -> Report:
    """Judge every figure that two builds share, the paper's first. Raises ValueError if they share none."""
    names = sorted(a.data.keys() & b.data.keys(), key=lambda name: (not name.startswith("fig"), name))
    if not names:
        remarks = "".join(f"\n  {side.name}: {remark}" for side in (a, b) for remark in side.outdated)
        raise ValueError(f"{a.name} and {b.name} have no figure in common{remarks}")
    return Report(a, b, {name: judge(a.data[name], b.data[name]) for name in names})


def terminal_text(report: Report, most: int = 6) -> str:
    """Return the report as text for the terminal, with long lines cut and at most `most` lines a section."""
    width = max(map(len, report.figures))
    lines = [f"{report.a.name} against {report.b.name}"]
    for name, judgement in report.figures.items():
        lines.append(f"  {name:{width}}  {judgement.status:9}  {judgement}")
    is_cut = False
    for title, items in report.sections().items():
        shown = [_shortened(item) for item in items[:most]]
        if shown != items:
            is_cut = True
        if len(items) > most:
            shown.append(f"and {len(items) - most} more")
        if len(shown) == 1:
            lines.append(f"{title}: {shown[0]}")
        else:
            lines.append(f"{title}:")
            lines += [f"  {item}" for item in shown]
    if is_cut:
        lines.append("--out gives the lists in full.")
    return "\n".join([*lines, report.conclusion])


def _shortened(line: str, limit: int = 200) -> str:
    """Return the line, cut at a space and ended with "…" if it has `limit` characters or more."""
    return line if len(line) < limit else f"{line[:limit].rpartition(' ')[0]} …"
