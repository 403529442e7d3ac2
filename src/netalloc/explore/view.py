"""What the page is told about its state: the controls and their problems, and then each draft."""

import re
import secrets
import socket
from base64 import b64encode
from collections import deque
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import NamedTuple

from netalloc.config.catalogue import Entry
from netalloc.config.schema import ConfigError, Style
from netalloc.explore.drafts import Draft, rendered
from netalloc.explore.project import Edit, Project, config_version, title
from netalloc.explore.worker_pool import Job, Workers
from netalloc.storage import open_result, variables_of, write_result

Message = Mapping[str, object]
FIRST_FIGURE = "fig02"  # one small network, so it is on the screen before any solver has been compiled
KEPT_PAGES, KEPT_DRAFTS = 8, 8  # for downloads
# Advice for Python and the command line, which nobody can follow on the page.
_FOR_OTHERS = re.compile(r"(?<!\S)--[a-z]|max_iterations|raise tol\b|method='")


class Shown(NamedTuple):
    """A draft that a page was sent, and may ask to download."""

    id: str
    entry: Entry
    style: Style
    draft: Draft
    heading: str


class View:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._project = Project()  # by the last config that had no mistake
        self._shown: dict[str, deque[Shown]] = {}  # by page, the latest last
        self._lock = Lock()
        self._libraries = Lock()  # neither matplotlib nor netCDF serves two threads at once

    def follow(
        self,
        page: str,
        figure: str,
        typed: Mapping[str, str],
        caller: socket.socket,
        tell: Callable[[Message], None],
    ) -> None:
        """Until the figure is finished, or the caller hangs up."""
        version, mistake = config_version(), ""
        try:
            self._project = Project()
        except ConfigError as error:
            mistake = str(error)
        project = self._project
        if figure not in project.figures:
            figure, typed = FIRST_FIGURE, {}
        edit = project.edit(figure, typed)
        tell({"panel": _panel(project, edit) | {"configVersion": version, "configMistake": mistake}})
        if edit.config is None:
            return
        style, values = edit.config.style, project.changes_in_words(edit)
        scenario = "" if mistake else project.scenario(edit)

        def show(draft: Draft) -> None:
            heading = "; ".join(filter(None, [values, "" if draft.is_final else draft.status]))
            shown = Shown(secrets.token_hex(8), edit.entry, style, draft, heading)
            self._keep(page, shown)
            tell({"draft": _described(shown, values) | {"scenario": scenario}})

        end = self._workers.run(page, Job(figure, edit.config.model_dump()), caller, show)
        if end.failure:
            tell({"failure": for_the_page(end.failure)})

    def _keep(self, page: str, shown: Shown) -> None:
        with self._lock:
            drafts = self._shown.pop(page, deque(maxlen=KEPT_DRAFTS))
            drafts.append(shown)
            self._shown = dict([*self._shown.items(), (page, drafts)][-KEPT_PAGES:])

    def baseline(self, figure: str) -> bytes | None:
        project = self._project
        if figure not in project.figures or (found := project.baseline(figure)) is None:
            return None
        with self._libraries:
            return rendered(project.figures[figure], open_result(found.file), project.config.style)

    def download(self, draft: str, kind: str) -> bytes | None:
        with self._lock:
            shown = next((each for page in self._shown.values() for each in page if each.id == draft), None)
        if shown is None:
            return None
        data = shown.draft.data
        with self._libraries, TemporaryDirectory() as folder:
            if kind == "pdf":
                return rendered(shown.entry, data, shown.style, "pdf", shown.heading)
            write_result(file := Path(folder, "data.nc"), variables_of(data), data.attrs)
            return file.read_bytes()


def _panel(project: Project, edit: Edit) -> dict[str, object]:
    name = edit.entry.name
    baseline = project.baseline(name)
    return {
        "figure": name,
        "figures": [[each.name, title(each)] for each in project.figures.values()],
        "controls": [control._asdict() for control in project.controls(name)],
        "problems": {key: for_the_page(problem) for key, problem in edit.problems.items()},
        "baseline": baseline.label if baseline else "",
    }


def _described(shown: Shown, values: str) -> dict[str, object]:
    draft = shown.draft
    words = [
        shown.entry.name,
        *re.findall(r"[\w.=-]+", values.replace(" = ", "=").replace(f"{shown.entry.key}.", "")),
    ]
    return {
        "id": shown.id,
        "picture": f"data:image/png;base64,{b64encode(draft.png).decode()}",
        "status": draft.status,
        "isFinal": draft.is_final,
        "values": values or "the config's values",
        "caption": shown.entry.caption_of(draft.data),
        "fileName": "_".join(words)[:100] + ("" if draft.is_final else "_draft"),
    }


def for_the_page(message: str) -> str:
    """Without the clauses that advise a flag or an argument."""
    first, *clauses = re.split(r"(?=; |, so |\. |, or )", message)
    return first + "".join(clause for clause in clauses if not _FOR_OTHERS.search(clause))
