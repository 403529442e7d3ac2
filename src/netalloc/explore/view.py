"""Compose what the page is sent: the controls and their problems, each draft, and the downloads."""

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
from netalloc.explore.drafts import Draft, render_picture
from netalloc.explore.project import Edit, Project, config_version, files_version, menu_title
from netalloc.explore.worker_pool import Job, WorkerPool
from netalloc.storage import open_result, variables_of, write_result

Message = Mapping[str, object]
FIRST_FIGURE = "fig02"  # one small network, so it is on the screen before any solver has been compiled
KEPT_DRAFTS = 8  # how many drafts of each page can still be downloaded
KEPT_PAGES = 32  # the most pages whose drafts are kept; one that is closed or loaded again no longer counts
# Advice for Python and the command line, which nobody can follow on the page.
_COMMAND_LINE_ADVICE = re.compile(r"(?<!\S)--[a-z]|max_iterations|raise tol\b|method='")


class ShownDraft(NamedTuple):
    """A draft that a page was sent, and may ask to download."""

    id: str
    entry: Entry
    style: Style
    draft: Draft
    heading: str


class View:
    """The server's answers to all open pages, without the HTTP. It keeps recent drafts for download."""

    def __init__(self, workers: WorkerPool) -> None:
        self._workers = workers
        self._project = Project()  # from the last config that had no mistake
        self._shown: dict[str, deque[ShownDraft]] = {}  # by page, the latest last
        self._watched: dict[str, list[str]] = {}  # the user's files that each page's figure names
        self._lock = Lock()
        self._library_lock = Lock()  # neither matplotlib nor netCDF serves two threads at once

    def stream_figure(
        self,
        page: str,
        figure: str,
        typed: Mapping[str, str],
        caller: socket.socket,
        send: Callable[[Message], None],
    ) -> None:
        """Send a page the controls of a figure, and then each draft at the typed values.

        It returns once the figure is finished or has failed, or `caller` hangs up. A wrong value gives no
        draft.
        """
        of_config = config_version()  # taken before the config is read, so that no edit is missed
        mistake = ""
        try:
            self._project = Project()
        except ConfigError as error:
            mistake = str(error)
        project = self._project
        if figure not in project.figures:
            figure, typed = FIRST_FIGURE, {}
        files = self._watched[page] = project.user_files(figure, typed)
        version = of_config + files_version(files)
        edit = project.edit(figure, typed)
        send({"panel": _panel_message(project, edit) | {"version": version, "configMistake": mistake}})
        if edit.config is None:
            return
        style, values = edit.config.style, project.changes_in_words(edit)
        offer = None if mistake else project.offer(edit)

        def show(draft: Draft) -> None:
            """Keep a draft for download, and send it to the page."""
            status = "" if draft.is_final else draft.status
            heading = "; ".join(part for part in (values, status) if part)
            shown = ShownDraft(secrets.token_hex(8), edit.entry, style, draft, heading)
            self._keep_for_download(page, shown)
            send({"draft": _draft_message(shown, values) | {"offer": offer._asdict() if offer else None}})

        end = self._workers.run(page, Job(figure, edit.config.model_dump()), caller, show)
        if end.failure:
            send({"failure": without_command_line_advice(end.failure)})

    def _keep_for_download(self, page: str, shown: ShownDraft) -> None:
        """Remember a draft that a page was sent, and forget the oldest drafts and pages."""
        with self._lock:
            drafts = self._shown.pop(page, deque(maxlen=KEPT_DRAFTS))
            drafts.append(shown)
            pages = [*self._shown.items(), (page, drafts)]
            self._shown = dict(pages[-KEPT_PAGES:])

    def forget(self, page: str) -> None:
        """Drop the drafts of a page that was closed or loaded again."""
        with self._lock:
            self._shown.pop(page, None)
            self._watched.pop(page, None)

    def version(self, page: str) -> str:
        """Return a text that changes whenever the config is edited, or a file that a page's figure names."""
        return config_version() + files_version(self._watched.get(page, []))

    def baseline_png(self, figure: str) -> bytes | None:
        """Return a PNG of the stored figure that is shown beside the draft, or None if there is none."""
        project = self._project
        if figure not in project.figures or (baseline := project.baseline(figure)) is None:
            return None
        with self._library_lock:
            return render_picture(project.figures[figure], open_result(baseline.file), project.config.style)

    def download(self, draft_id: str, kind: str) -> bytes | None:
        """Return a draft's picture if `kind` is "pdf", else its netCDF data. A forgotten draft gives None."""
        with self._lock:
            kept = [shown for drafts in self._shown.values() for shown in drafts]
        shown = next((shown for shown in kept if shown.id == draft_id), None)
        if shown is None:
            return None
        data = shown.draft.data
        with self._library_lock, TemporaryDirectory() as folder:
            if kind == "pdf":
                return render_picture(shown.entry, data, shown.style, "pdf", shown.heading)
            file = Path(folder, "data.nc")
            write_result(file, variables_of(data), data.attrs)
            return file.read_bytes()


def _panel_message(project: Project, edit: Edit) -> dict[str, object]:
    """Return what the page shows around the draft: the menu of figures, the controls and their problems."""
    name = edit.entry.name
    baseline = project.baseline(name)
    return {
        "figure": name,
        "figures": [[entry.name, menu_title(entry)] for entry in project.figures.values()],
        "controls": [control._asdict() for control in project.controls(name)],
        "problems": {key: without_command_line_advice(problem) for key, problem in edit.problems.items()},
        "obstacle": without_command_line_advice(edit.obstacle),
        "baseline": baseline.label if baseline else "",
    }


def _draft_message(shown: ShownDraft, values: str) -> dict[str, object]:
    """Return what the page is sent of a draft: its picture, status, caption and file name for downloads."""
    draft = shown.draft
    short_values = values.replace(" = ", "=").replace(f"{shown.entry.key}.", "")
    words = [shown.entry.name, *re.findall(r"[\w.=-]+", short_values)]
    return {
        "id": shown.id,
        "picture": f"data:image/png;base64,{b64encode(draft.png).decode()}",
        "status": draft.status,
        "isFinal": draft.is_final,
        "values": values or "the config's values",
        "caption": shown.entry.caption_of(draft.data),
        "fileName": "_".join(words)[:100] + ("" if draft.is_final else "_draft"),
    }


def without_command_line_advice(message: str) -> str:
    """Return an error message without the clauses that advise a flag or a Python argument."""
    first, *clauses = re.split(r"(?=; |, so |\. |, or )", message)
    return first + "".join(clause for clause in clauses if not _COMMAND_LINE_ADVICE.search(clause))
