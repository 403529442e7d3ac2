"""All that is said of two builds, as lines of text."""

from collections import Counter, defaultdict
from typing import NamedTuple

from netalloc.config.values import written
from netalloc.reports.compare.builds import Build, parameters
from netalloc.reports.compare.judge import AGREES, DIFFERS, IDENTICAL, Judgement, judge


class Report(NamedTuple):
    a: Build
    b: Build
    figures: dict[str, Judgement]

    @property
    def differing(self) -> list[str]:
        return [name for name, found in self.figures.items() if found.status == DIFFERS]

    @property
    def conclusion(self) -> str:
        count = Counter(found.status for found in self.figures.values())
        words = {IDENTICAL: "identical", AGREES: "within errors", DIFFERS: "different"}
        tally = ", ".join(f"{count[status]} {word}" for status, word in words.items() if count[status])
        compared = len(self.figures)
        every = len(self.a.data.keys() | self.b.data.keys())
        verdict = "differ" if self.differing else "agree"
        if compared == every:
            text = f"The builds {verdict}. Figures that both have: {tally}."
        else:
            text = f"Only {compared} of {every} figures could be compared. There the builds {verdict}: "
            text += f"{tally}."
        if unjudged := sum(len(found.unjudged) for found in self.figures.values()):
            text += f" Variables that changed and have no errors were left out: {unjudged}."
        if keys := self._other_model():
            text += f" They were made with other parameters: {', '.join(keys[:3])}{' …' if keys[3:] else '.'}"
        if self.a.outdated or self.b.outdated:
            text += " Not all of it follows today's config."
        return text

    def _other_model(self) -> list[str]:
        """The keys that differ, but for those that change only the random numbers."""
        keys = dict.fromkeys(key for key, _, _ in self._changes())
        return [key for key in keys if not key.endswith(("seed", "samples", "points"))]

    def lists(self) -> dict[str, list[str]]:
        a, b = self.a, self.b
        lists = {"Parameters that differ": self._parameters(), "Verdicts that changed": self._verdicts()}
        for own, other in (a, b), (b, a):
            lists[f"Not as the config of {own.name} now is"] = list(own.outdated)
            only = [name for name in own.data if name not in other.data]
            if own.claims and (claims := len(own.claims.keys() - other.claims.keys())):
                only.append(f"{claims} verdicts")
            if only:
                lists[f"Only in {own.name}"] = [", ".join(only)]
        return {title: lines for title, lines in lists.items() if lines}

    def _changes(self) -> dict[tuple[str, str, str], list[str]]:
        """Each key with its two values, and the figures that have them.

        A key that only one release has is no difference, unless it is a cost that is set.
        """
        places = defaultdict(list)
        for name in self.figures:
            a = parameters(self.a.data[name])
            b = parameters(self.b.data[name])
            for key in a | b:
                if (key in a and key in b) or key.startswith("costs."):
                    first, second = (written(side.get(key, 0)) for side in (a, b))
                    if first != second:
                        places[key, first, second].append(name)
        return places

    def _parameters(self) -> list[str]:
        places = {f"{key}: {a} against {b}": names for (key, a, b), names in self._changes().items()}
        everywhere = len(self.figures) > 1 and list(self.figures)
        lines = [
            change if names == everywhere else f"{', '.join(names)}: {change}"
            for change, names in places.items()
        ]
        return sorted(lines, key=lambda line: not line.startswith(("seed", "costs")))

    def _verdicts(self) -> list[str]:
        changes = defaultdict(list)
        for name, row in self.a.claims.items():
            if name in self.b.claims and row["verdict"] != self.b.claims[name]["verdict"]:
                changes[f"{row['verdict']} against {self.b.claims[name]['verdict']}"].append(name)
        return [f"{change} ({len(names)}): {', '.join(names)}" for change, names in changes.items()]


def compare(a: Build, b: Build) -> Report:
    names = sorted(a.data.keys() & b.data.keys(), key=lambda name: (not name.startswith("fig"), name))
    if not names:
        remarks = "".join(f"\n  {side.name}: {remark}" for side in (a, b) for remark in side.outdated)
        raise ValueError(f"{a.name} and {b.name} have no figure in common{remarks}")
    return Report(a, b, {name: judge(a.data[name], b.data[name]) for name in names})


def screen(report: Report, most: int = 6) -> str:
    """Long lists are cut; the page has them whole."""
    width, is_cut = max(map(len, report.figures)), False
    lines = [f"{report.a.name} against {report.b.name}"]
    lines += [f"  {name:{width}}  {found.status:9}  {found}" for name, found in report.figures.items()]
    for title, items in report.lists().items():
        shown = [item if len(item) < 200 else f"{item[:200].rpartition(' ')[0]} …" for item in items[:most]]
        is_cut |= shown != items
        if len(items) > most:
            shown.append(f"and {len(items) - most} more")
        lines += [f"{title}: {shown[0]}"] if len(shown) == 1 else [f"{title}:", *(f"  {s}" for s in shown)]
    if is_cut:
        lines.append("--out gives the lists in full.")
    return "\n".join([*lines, report.conclusion])
