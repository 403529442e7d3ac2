"""What one open page shows: the latest draft beside the baseline, and the work that sharpens it."""

import traceback
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from netalloc.explore.drafts import Draft, Drafts, rendered
from netalloc.explore.project import Edit, Project
from netalloc.jobs.sampling import Stopped
from netalloc.solvers.solution import ConvergenceError
from netalloc.storage import variables_of, write_result

Pane = tuple[str, bytes | None]  # a heading and a picture
SOLVING = "Solving … A solver that is used for the first time is compiled, which can take half a minute."
WRONG_VALUE = "A value is wrong; see the message beside it. This picture is from before."


class View:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._drafts = Drafts()
        self._stop = Event()
        self._latest: dict[str, Draft] = {}  # of the figure on the screen only
        self._baselines: dict[str, Pane] = {}

    def follow(self, edit: Edit, show: Callable[[Pane, Pane], None]) -> Callable[[], None]:
        """Stop the older work, and show that the edit has arrived. Returns the new work, for a thread."""
        self._stop.set()
        self._stop = stop = Event()
        name = edit.entry.name
        waiting = SOLVING if edit.config else WRONG_VALUE
        self._latest = latest = {name: self._latest[name]} if name in self._latest else {}

        def update(heading: str) -> None:
            if not stop.is_set():
                draft = heading, latest[name].png if latest else None
                show(draft, self._baselines.get(name, ("", None)))

        def work() -> None:
            try:
                if name not in self._baselines:
                    self._baselines[name] = self._baseline(edit)
                    update(waiting)
                for draft in self._drafts.of(edit.entry, edit.config, stop) if edit.config else ():
                    if stop.is_set():
                        return
                    latest[name] = draft
                    update(draft.status)
            except Stopped:
                pass
            except (ConvergenceError, ValueError, MemoryError) as error:
                latest.clear()
                update(f"No figure for these values: {error or 'out of memory'}")
            except Exception as error:
                traceback.print_exc()
                latest.clear()
                update(f"netalloc failed with {error!r}. The terminal has the details.")

        update(waiting)
        return work

    def _baseline(self, edit: Edit) -> Pane:
        if (found := self._project.baseline(edit.entry.name)) is None:
            return "Build this figure with Snakemake to see it here, for comparison.", None
        return found[1], rendered(edit.entry, found[0], self._project.config.style)

    def _shown(self) -> tuple[str, Draft]:
        if not self._latest:
            raise ValueError("There is no picture yet.")
        return next(iter(self._latest.items()))

    def pdf(self) -> bytes:
        name, draft = self._shown()
        return rendered(self._project.figures[name], draft.data, self._project.config.style, "pdf")

    def netcdf(self) -> bytes:
        data = self._shown()[1].data
        with TemporaryDirectory() as folder:
            write_result(file := Path(folder, "data.nc"), variables_of(data), data.attrs)
            return file.read_bytes()
