"""The page of `netalloc explore` in Chromium. Run by `make test-explore`."""

import json
import os
import random
import time
from urllib.parse import urlsplit

import psutil
import pytest
import xarray as xr
import yaml
from playwright.sync_api import expect
from project import Project

from benchmarks import browser
from netalloc import open_result
from netalloc.explore.view import KEPT_PAGES

FIG3, FIG7 = "Fig. 3: capacity by saturation", "Fig. 7: maxwell construction"
expect.set_options(timeout=20_000)


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path / "project")
    project.set(fig03={"samples": 400})
    return project


@pytest.fixture
def server(project):
    with browser.serving(project.folder) as server:
        yield server


@pytest.fixture
def page(server):
    """It must ask its own server for everything."""
    asked, errors = [], []
    with browser.new_page() as page:
        page.on("request", lambda request: asked.append(request.url))
        page.on("pageerror", errors.append)
        page.goto(server.url)
        browser.wait_for_status(page, "Finished")
        yield page
    hosts = {urlsplit(url).netloc for url in asked if not url.startswith(("data:", "blob:"))}
    assert hosts == {urlsplit(server.url).netloc} and errors == []


def download(page, label, file):
    with page.expect_download() as started:
        page.get_by_text(label).click()
    started.value.save_as(file)
    return file


def downloaded_settings(page, folder):
    return json.loads(open_result(download(page, "Data (netCDF)", folder / "shown.nc")).parameters)


def field(page, key):
    return browser.control(page, key).get_by_role("textbox")


def slider(page, key, place=1):
    return browser.control(page, key).get_by_role("slider", name=f"slider {place}")


def finished(page, title):
    browser.choose(page, title)
    browser.wait_for_status(page, "Finished")


def offered(page):
    return yaml.safe_load(page.locator("#scenario").inner_text())["scenarios"]


def append_to_config(project, lines):
    with (project.folder / "config.yaml").open("a", encoding="utf-8") as config:
        config.write(lines)


def workers(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def test_a_change_sharpens_into_the_scenario_that_is_offered(project, page, tmp_path):
    files = sorted(project.folder.rglob("*"))
    browser.choose(page, FIG3)
    browser.wait_for_status(page, "Finished: all 400")
    before = browser.draft_picture(page)
    browser.type_into(page, "fig03.bandwidth", "0.7")
    browser.wait_for_status(page, r"Draft: \d+ of 400")
    draft = browser.draft_picture(page)
    browser.wait_for_status(page, "Finished: all 400")
    assert len({before, draft, browser.draft_picture(page)}) == 3
    shown = open_result(download(page, "Data (netCDF)", tmp_path / "shown.nc"))
    assert download(page, "Picture (PDF)", tmp_path / "shown.pdf").read_bytes().startswith(b"%PDF")
    assert sorted(project.folder.rglob("*")) == files

    lines = page.locator("#scenario").inner_text()
    append_to_config(project, lines)
    project.run(lines.split()[-1])
    built = open_result(project.folder / "scenarios/edit1/results/figure_data/fig03.nc")
    xr.testing.assert_identical(built.drop_attrs(deep=False), shown.drop_attrs(deep=False))


def test_moving_w_opens_the_bottleneck(page, tmp_path):
    before = browser.draft_picture(page)
    slider(page, "fig02.bandwidth").press("ArrowRight")
    page.wait_for_function(browser.ANOTHER_PICTURE, arg=before)
    data = open_result(download(page, "Data (netCDF)", tmp_path / "shown.nc"))
    # The poor node lacks 4, and its three links are saturated.
    assert data.shortage.sum("node").sel(bandwidth=0.6) == pytest.approx(4 - 3 * 0.6)


def test_typed_markup_is_shown_as_text_and_the_page_lives_on(page):
    markup = '<b id="typed">x</b>'
    browser.type_into(page, "fig02.resistance", markup)
    browser.wait_for_status(page, "A value is wrong")
    browser.control(page, "fig02.resistance").get_by_text(markup).wait_for()
    assert page.locator("#typed").count() == 0
    browser.type_into(page, "fig02.resistance", "1")
    browser.wait_for_status(page, "Finished")


def test_it_listens_on_loopback_and_asks_for_the_token(server, page):
    process = psutil.Process(server.process.pid)
    sockets = [s for each in [process, *process.children(True)] for s in each.net_connections()]
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    stranger = page.context.browser.new_page()
    assert stranger.goto(server.url.split("?")[0]).status == 403


def test_five_quick_presses_all_count(page, tmp_path):
    finished(page, FIG7)
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 6})
    for _ in range(5):
        slider(page, "fig07.total_bandwidth").press("ArrowLeft")  # from 3, by 2.5, 2, 1.5 and 1.2
    browser.wait_for_status(page, "Finished")
    expect(field(page, "fig07.total_bandwidth")).to_have_value("1")
    expect(page.locator("#values")).to_have_text("At fig07.total_bandwidth = 1.")
    assert offered(page) == {"edit1": {"fig07": {"total_bandwidth": 1}}}
    assert downloaded_settings(page, tmp_path)["total_bandwidth"] == 1


@pytest.mark.parametrize("seed", range(4))
def test_a_burst_of_changes_ends_with_a_download_that_matches_the_controls(page, tmp_path, seed):
    rng, names = random.Random(seed), ("total_bandwidth", "mean_capacity")
    finished(page, FIG7)
    for _ in range(3):
        for _ in range(15):
            key, kind = f"fig07.{rng.choice(names)}", rng.random()
            if kind < 0.5:
                slider(page, key).press(rng.choice(["ArrowLeft", "ArrowRight"]))
            elif kind < 0.8:
                browser.type_into(page, key, "x")
                browser.type_into(page, key, f"{rng.uniform(0.5, 4) * (-1 if 'mean' in key else 1):.2f}")
            elif kind < 0.9:
                browser.choose(page, FIG3)
                browser.choose(page, FIG7)
            else:
                page.get_by_role("button", name="Back to").click()
            page.wait_for_timeout(rng.choice([0, 0, 30, 130, 400]))
        browser.wait_for_status(page, "Finished")
        shown = {name: float(field(page, f"fig07.{name}").input_value()) for name in names}
        slid = {name: float(slider(page, f"fig07.{name}").get_attribute("aria-valuetext")) for name in names}
        assert downloaded_settings(page, tmp_path) == shown == slid
        kept = offered(page)["edit1"]["fig07"] if page.locator("#scenario").is_visible() else {}
        assert {"total_bandwidth": 3, "mean_capacity": -5} | kept == shown


def test_two_edits_are_kept_under_two_names(project, page):
    for resistance in "1", "2":
        browser.type_into(page, "fig02.resistance", resistance)
        browser.wait_for_status(page, "Finished")
        append_to_config(project, page.locator("#scenario").inner_text())
    assert "draw" in " ".join(project.run("scenarios/edit1", "scenarios/edit2", "-n").rules)


def test_a_mistake_in_the_config_or_a_huge_value_leaves_working_controls(project, page):
    good = (project.folder / "config.yaml").read_text()
    append_to_config(project, "fig77: {}\n")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("fig77: unknown key")
    browser.choose(page, FIG3)
    browser.type_into(page, "fig03.nodes", "1e308")
    expect(browser.control(page, "fig03.nodes")).to_contain_text("must be at most")
    browser.type_into(page, "fig03.nodes", "100")
    browser.wait_for_status(page, "Finished")
    expect(page.locator("#scenario")).to_be_hidden()
    (project.folder / "config.yaml").write_text(good)
    expect(page.get_by_role("alert")).to_be_hidden()
    expect(page.locator("#scenario")).to_contain_text("nodes: 100")


def test_closing_the_tab_stops_the_work(server, page):
    browser.choose(page, FIG3)
    browser.type_into(page, "fig03.samples", "100000")
    browser.wait_for_status(page, "Draft: 1000 of")
    page.close()
    time.sleep(5)  # a new spare does its imports
    before = [each.cpu_times().user for each in workers(server)]
    time.sleep(1)
    assert [each.cpu_times().user for each in workers(server)] == before


def test_one_ctrl_c_ends_everything_and_the_page_says_so(server, page):
    browser.choose(page, "Fig. 10: finite connectivity")
    browser.wait_for_status(page, "Draft")
    children = workers(server)
    os.write(server.terminal, b"\x03")
    assert server.process.wait(2) == 130
    assert children and not any(each.is_running() for each in children)
    assert b"Traceback" not in os.read(server.terminal, 10_000)
    expect(page.get_by_role("alert")).to_contain_text("The server has ended")
    expect(page.get_by_text("Data (netCDF)")).to_be_hidden()


def test_typed_values_stay_while_another_is_wrong(page):
    browser.type_into(page, "fig02.bandwidth", "[0.2, 0.8]")
    browser.type_into(page, "fig02.resistance", "x")
    browser.wait_for_status(page, "A value is wrong")
    slider(page, "fig02.bandwidth", 2).press("ArrowRight")
    browser.wait_for_status(page, "A value is wrong")
    expect(field(page, "fig02.bandwidth")).to_have_value("[0.2, 1]")
    expect(field(page, "fig02.resistance")).to_have_value("x")
    expect(page.locator("#scenario")).to_be_hidden()


def test_a_handle_can_be_dragged_onto_another_and_past_it(page, tmp_path):
    handle, box = slider(page, "fig02.bandwidth", 2), slider(page, "fig02.bandwidth", 2).bounding_box()
    last = int(handle.get_attribute("max"))

    def move_to(step):
        page.mouse.move(
            box["x"] + 8 + (box["width"] - 16) * step / last, box["y"] + box["height"] / 2, steps=3
        )

    move_to(23)  # the steps start at 0.01, with ten to a decade
    page.mouse.down()
    for step, text in (17, "[0.5, 0.5]"), (13, "[0.5, 0.2]"):
        move_to(step)
        browser.wait_for_status(page, "Finished")
        expect(field(page, "fig02.bandwidth")).to_have_value(text)
        expect(handle).to_have_value(str(step))
    page.mouse.up()
    assert downloaded_settings(page, tmp_path)["bandwidth"] == [0.2, 0.5]


def test_a_message_stays_with_its_value(page):
    browser.choose(page, FIG3)
    browser.type_into(page, "fig03.nodes", "1001")
    browser.type_into(page, "fig03.bandwidth", "0.7")
    browser.wait_for_status(page, "A value is wrong")
    expect(field(page, "fig03.nodes")).to_have_attribute("aria-invalid", "true")
    expect(browser.control(page, "fig03.nodes")).to_contain_text("even")
    expect(browser.control(page, "fig03.bandwidth").locator(".problem")).to_be_empty()


def test_an_older_picture_and_its_download_say_which_values_they_have(page):
    browser.type_into(page, "fig02.resistance", "2")
    browser.wait_for_status(page, "Finished")
    page.route("**/?*", lambda route: None)  # the next answer never comes
    browser.type_into(page, "fig02.resistance", "3")
    browser.wait_for_status(page, "Solving")
    expect(page.locator("#values")).to_contain_text("From before, at fig02.resistance = 2")
    with page.expect_download() as started:
        page.get_by_role("link", name="Data (netCDF)").press("Enter")
    assert started.value.suggested_filename == "fig02_resistance=2.nc"


def test_edits_outlast_another_figure_and_a_reload_until_the_button(page):
    finished(page, FIG7)
    browser.type_into(page, "fig07.total_bandwidth", "2.2")
    finished(page, "Fig. 2: bottleneck")
    finished(page, FIG7)
    page.reload()
    expect(page.get_by_label("total_bandwidth").first).to_have_value("2.2")
    expect(page.get_by_alt_text("At fig07.total_bandwidth = 2.2")).to_be_visible()
    page.get_by_role("button", name="Back to the config's values").click()
    expect(field(page, "fig07.total_bandwidth")).to_have_value("3")
    expect(page.locator("#values")).to_have_text("At the config's values.")


def test_a_narrow_window_shows_the_controls_and_the_draft_together(page):
    page.set_viewport_size({"width": 375, "height": 740})
    slider(page, "fig02.bandwidth").press("ArrowLeft")
    for part in slider(page, "fig02.bandwidth"), page.locator("#picture"):
        expect(part).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 375


STUDY = {"graph": "links.csv", "bandwidth": [0.5, 1], "samples": 2, "show": ["mine.py:level"]}
MINE = "import helper\n\ndef level(network, capacity, solution):\n    return helper.LEVEL * network.n_links\n"


def open_study(project, page):
    for name, text in {
        "mine.py": MINE,
        "helper.py": "LEVEL = 1",
        "links.csv": "source,target\na,b\nb,c\n",
    }.items():
        (project.folder / name).write_text(text)
    project.set(studies={"mine": STUDY})
    finished(page, "Study: mine")


def follows(page, file, text):
    """Save a file, and wait for the figure that it gives."""
    before = browser.draft_picture(page)
    file.write_text(text)
    page.wait_for_function(browser.ANOTHER_PICTURE, arg=before, timeout=30_000)
    browser.wait_for_status(page, "Finished")


def downloaded_level(page, folder):
    return float(open_result(download(page, "Data (netCDF)", folder / "shown.nc")).level[0])


def test_the_page_follows_a_studys_files_also_through_a_mistake(project, page, tmp_path):
    open_study(project, page)
    assert downloaded_level(page, tmp_path) == 2
    follows(page, project.folder / "links.csv", "source,target\na,b\nb,c\nc,d\n")
    assert downloaded_level(page, tmp_path) == 3
    follows(page, project.folder / "mine.py", MINE.replace("return", "return 10 *"))
    assert downloaded_level(page, tmp_path) == 30
    (project.folder / "helper.py").write_text("LEVEL = = 2")
    expect(page.locator("#obstacle")).to_contain_text("helper.py, line 1")
    follows(page, project.folder / "helper.py", "LEVEL = 2")
    assert downloaded_level(page, tmp_path) == 60
    expect(page.locator("#obstacle")).to_be_hidden()
    (project.folder / "typed.csv").write_text("source,target\na,b\n")
    browser.type_into(page, "studies.mine.graph", "typed.csv")
    browser.wait_for_status(page, "Finished")
    follows(page, project.folder / "typed.csv", "source,target\na,b\na,c\n")
    assert downloaded_level(page, tmp_path) == 40


@pytest.mark.parametrize("cause", ["mine.py, line 1", "too long for this page"])
def test_a_message_that_no_typed_value_has_caused_stands_above_the_controls(project, page, cause):
    open_study(project, page)
    if cause.startswith("mine"):
        (project.folder / "mine.py").write_text("def level(:")
    else:
        project.set(studies={"mine": {"nodes": 1e7, "bandwidth": [0.5, 1], "samples": 1000}})
    expect(page.locator("#obstacle")).to_contain_text(cause)
    browser.type_into(page, "studies.mine.bandwidth", "[0.5, 2]")
    browser.wait_for_status(page, "above the controls")
    expect(page.locator("#obstacle")).to_be_in_viewport()
    expect(page.locator("#obstacle")).to_contain_text(cause)
    assert not any(page.locator(".control .problem").all_inner_texts())


def test_a_study_starts_with_its_own_keys_and_its_few_choices_are_a_list(project, page, tmp_path):
    open_study(project, page)
    assert {*page.locator(".control label").all_inner_texts()[:4]} == {
        "graph",
        "Wbandwidth",
        "samples",
        "show",
    }
    menu = browser.control(page, "studies.mine.method").get_by_role("combobox")
    menu.select_option("price")
    browser.wait_for_status(page, "Finished")
    assert downloaded_settings(page, tmp_path)["method"] == "price"
    menu.select_option(label="other, or several …")
    browser.type_into(page, "studies.mine.method", "[newton, price]")
    browser.wait_for_status(page, "Finished")
    assert downloaded_settings(page, tmp_path)["method"] == ["newton", "price"]
    page.get_by_role("button", name="Back to").click()
    expect(menu).to_have_value("newton")


def test_the_scenario_is_copied_by_keyboard_and_once_pasted_keeps_its_name(project, page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])

    def copied():
        page.get_by_role("button", name="Copy").press("Enter")
        expect(page.locator("#copied")).to_have_text("Copied.")
        return page.evaluate("navigator.clipboard.readText()")

    for resistance, name in ("1", "edit1"), ("2", "edit2"):
        browser.type_into(page, "fig02.resistance", resistance)
        browser.wait_for_status(page, "Finished")
        lines = copied()
        assert lines.endswith("\n")
        append_to_config(project, lines)
        expect(page.locator("#offer")).to_contain_text(f"kept as {name}")
    assert copied() == "snakemake scenarios/edit2/figures/fig02\n"
    assert "draw_scenario" in project.run(copied().split()[1], "-n").rules


@pytest.mark.parametrize("width", [1366, 375])
def test_after_a_reload_the_page_names_a_wrong_value_and_goes_there(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    browser.choose(page, FIG3)
    browser.type_into(page, "seed", "x")
    browser.wait_for_status(page, "A value is wrong")
    page.evaluate("scrollTo(0, 0)")
    page.reload()
    browser.wait_for_status(page, "A value is wrong: seed")
    expect(browser.control(page, "seed").locator(".problem")).to_be_in_viewport(ratio=0.9)
    expect(field(page, "seed")).to_be_focused()


@pytest.mark.parametrize("width", [1366, 820, 375])
def test_nothing_moves_between_typing_a_value_and_clicking_a_download(page, width):
    page.set_viewport_size({"width": width, "height": 900})
    link = page.get_by_role("link", name="Data (netCDF)")
    parts = link, page.locator("#picture"), field(page, "fig02.resistance")
    field(page, "fig02.capacity").fill("[-4.25, 0.625, 0.725, 0.825, 1, 1, 1, 1, 1, 1]")
    before = [part.bounding_box() for part in parts]
    with page.expect_download():
        link.click(delay=300)  # leaving the field starts a new figure while the button is down
    assert [part.bounding_box() for part in parts] == before
    browser.wait_for_status(page, "Finished")
    assert [part.bounding_box() for part in parts] == before


def test_loading_the_page_again_and_again_elsewhere_spoils_no_download(server, page, tmp_path):
    second = page.context.browser.new_page()
    for _ in range(KEPT_PAGES + 1):
        second.goto(server.url)
        browser.wait_for_status(second, "Finished")
    assert downloaded_settings(page, tmp_path)["resistance"] == 0.1


def test_a_window_of_middling_width_gives_the_draft_most_of_it(page):
    page.set_viewport_size({"width": 820, "height": 1000})
    assert page.locator("#picture").bounding_box()["width"] > 480
    expect(page.locator("#caption")).to_contain_text("needs no supply, so the links behind it fall idle")
