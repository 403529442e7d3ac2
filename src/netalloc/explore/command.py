"""Run `netalloc explore`: start the workers, and serve the page until Ctrl-C."""

import os
import threading
import webbrowser
from contextlib import closing
from pathlib import Path

from netalloc.util.environment import set_own_environment


def explore(folder: Path, port: int | None, browser: bool) -> None:
    """Serve the page for the project in `folder` until Ctrl-C. Without a `port`, a free one is taken."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    if port is not None and not 0 < port < 2**16:
        raise ValueError(f"--port must be between 1 and 65535, not {port}")
    os.chdir(folder)  # the config names files from there
    set_own_environment()
    from netalloc.explore.worker_pool import WorkerPool

    with closing(WorkerPool()) as workers:  # the first worker starts up during the slow imports below
        from netalloc.explore.server import Server
        from netalloc.explore.view import View
        from netalloc.workflow.plan.project_config import has_config

        view = View(workers)  # a bad config is reported here, in one line
        if not has_config():
            print(f"There is no config.yaml in {Path.cwd()}, so the page starts from the shipped one.")
        with Server(port or 0, view) as server:
            print(f"The page is at {server.url}\nCtrl-C ends it.", flush=True)
            if browser:  # in a thread, since opening a text-mode browser would not return
                threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
            server.serve_forever()
