"""The page's server and its workers, asked as the page asks them."""

import json
import threading
import time
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import urlopen

import psutil
import pytest

from netalloc import open_result
from netalloc.explore.server import Server
from netalloc.explore.view import View
from netalloc.explore.worker_pool import WorkerPool

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("server")]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("page"))
        with closing(WorkerPool()) as workers, Server(0, View(workers)) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            yield server
            server.shutdown()


def ask(server, figure, typed, page="one"):
    return urlopen(server.url, json.dumps({"page": page, "figure": figure, "typed": typed}).encode())


def answers(server, figure, typed, page="one"):
    with ask(server, figure, typed, page) as response:
        return [json.loads(line) for line in response]


def get(server, path, query=""):
    with urlopen(f"{server.url.replace('/?', f'{path}?')}&{query}") as response:
        return response.read()


def workers():
    return [
        each for each in psutil.Process().children() if "netalloc.explore.worker_process" in each.cmdline()
    ]


def busy_seconds():
    return sum(each.cpu_times().user for each in workers())


def test_each_draft_downloads_its_own_values(server, tmp_path):
    drafts = {w: answers(server, "fig07", {"fig07.total_bandwidth": w})[-1]["draft"] for w in ("2", "4")}
    for w, draft in drafts.items():
        (tmp_path / "data.nc").write_bytes(get(server, "/download", f"draft={draft['id']}&kind=nc"))
        assert json.loads(open_result(tmp_path / "data.nc").parameters)["total_bandwidth"] == float(w)
        assert draft["fileName"] == f"fig07_total_bandwidth={w}" and "areas A and B" in draft["caption"]
    assert get(server, "/download", f"draft={draft['id']}&kind=pdf").startswith(b"%PDF")
    assert get(server, "/baseline", "figure=fig07").startswith(b"\x89PNG")


def test_a_closed_page_gives_up_its_drafts_and_no_others(server):
    drafts = {page: answers(server, "fig07", {}, page)[-1]["draft"]["id"] for page in ("open", "closed")}
    urlopen(f"{server.url.replace('/?', '/closed?')}&page=closed", b"").close()
    assert get(server, "/download", f"draft={drafts['open']}&kind=nc")
    with pytest.raises(HTTPError, match="404"):
        get(server, "/download", f"draft={drafts['closed']}&kind=nc")


def test_the_page_needs_the_token_and_its_scripts_do_not(server):
    bare = server.url.partition("?")[0]
    with pytest.raises(HTTPError, match="403"):
        urlopen(bare)
    assert b"page.js" in get(server, "/") and b"controls.js" in urlopen(f"{bare}page.js").read()


def test_a_solve_that_fails_gives_its_cause_and_no_scenario(server):
    typed = {
        "ext_placement.resistance": "1e-12",
        "ext_placement.nodes": "20",
        "ext_placement.bandwidth": "0.1",
    }
    (failure,) = answers(server, "ext_placement", typed | {"ext_placement.samples": "1"})[1:]
    assert failure["failure"].startswith("No figure for these values")


def test_work_ends_when_its_caller_hangs_up_and_holds_up_no_other_page(server):
    with ask(server, "fig03", {"fig03.samples": "100000"}) as response:
        assert [next(iter(json.loads(response.readline()))) for _ in range(2)] == ["panel", "draft"]
        assert answers(server, "fig07", {}, page="two")[-1]["draft"]["isFinal"]
    for _ in range(20):  # the whole figure would take minutes
        before = busy_seconds()
        time.sleep(1)
        if busy_seconds() == before:
            break
    else:
        pytest.fail("a worker is still solving")


def test_a_worker_that_dies_is_reported_and_replaced(server):
    with ask(server, "fig03", {"fig03.samples": "100000"}) as response:
        response.readline(), response.readline()
        for worker in workers():
            worker.kill()
        assert "has died" in json.loads(response.readlines()[-1])["failure"]
    assert answers(server, "fig07", {})[-1]["draft"]["isFinal"]
