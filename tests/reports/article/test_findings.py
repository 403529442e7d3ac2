"""A finding is stated for the full-size data, and for no data that say otherwise or that lack its case."""

import json
import re

import pytest
from project import ROOT
from pypdf import PdfReader

from netalloc.claims.table import tally
from netalloc.reports.article.facts import QUESTIONS, answer_questions
from netalloc.reports.compare.builds import read_build
from netalloc.util.workflow_files import ARTICLE_TEXT, REFERENCE

BUILD = read_build(REFERENCE)
STORED = BUILD.data
BY_ID = {question.id: question for question in QUESTIONS}


def swapped_along(dim):
    """The values, under the labels of the other end."""
    return lambda data: data.isel({dim: slice(None, None, -1)}).assign_coords({dim: data[dim].values})


def scaled(name, factor):
    return lambda data: data.assign({name: factor * data[name]})


def with_parameters(data, **changes):
    return data.assign_attrs(parameters=json.dumps(json.loads(data.parameters) | changes))


CONTRARY = {
    "steeper_plateau": scaled("slope_ratio", 1.1),
    "second_plateau": scaled("donor_capacity", 1.05),
    "kesten_mckay": scaled("within_ratio", 1.03),
    "cluster_above": scaled("balanced_fraction", 0.9),
    "rounded_transition": swapped_along("connectivity"),
    "sharp_transition": scaled("sharp_fraction", 0.9),
    "window_counts_too_many": scaled("sharp_fraction", 10),
    "other_laws": scaled("profile", 1.05),
    "shortages_ignore_cost": swapped_along("connectivity"),
    "shortage_slope": swapped_along("shortage_anharmonicity"),
    "hubs_against_regular": scaled("regular_whole_spread", 0.3),
    "hubs_under_other_rules": scaled("regular_whole_spread", 3),
    **dict.fromkeys(["uncorrelated_hubs", "hubs_raise_energy"], swapped_along("kind")),
    "grown_hubs": lambda data: data.assign(
        whole_spread=data.whole_spread + 0.1 * (data.kind == "barabasi_albert")
    ),
    **dict.fromkeys(["forward_is_fastest", "price_is_fastest"], swapped_along("bandwidth")),
    "independent_currents": lambda data: data.assign(converged=1 + 0 * data.converged),
    "optimal_placement": swapped_along("scheme"),
    "scarce_bandwidth": scaled("unused_fraction", 0.1),
    **dict.fromkeys(
        ["bottleneck_with_friction", "bottleneck_if_anharmonic", "bottleneck_on_given_networks"],
        swapped_along("bandwidth"),
    ),
}
# These sentences assert nothing but their numbers.
ONLY_NUMBERS = {"grown_hubs_otherwise", "tie", "price_work", "placement_by_degree"}


def test_the_reference_answers_every_question_and_the_text_asks_each():
    assert {name: found["outcome"] for name, found in answer_questions(STORED).items()} == dict.fromkeys(
        BY_ID, "holds"
    )
    text = (ARTICLE_TEXT / "beyond.typ").read_text(encoding="utf-8")
    assert (
        sorted(re.findall(r'#finding\("(\w+)"', text)) == sorted(BY_ID) == sorted({*CONTRARY, *ONLY_NUMBERS})
    )


@pytest.mark.parametrize("name", CONTRARY)
def test_contrary_data_give_no_conclusion(name):
    question = BY_ID[name]
    assert question.answer(CONTRARY[name](STORED[question.figure]))["outcome"] == "contrary"


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("hubs_against_regular", scaled("regular_spread", 0.2)),
        ("hubs_under_other_rules", scaled("regular_spread", 0.2)),
        ("uncorrelated_hubs", lambda data: data.assign(central_spread=-data.central_spread)),
        ("grown_hubs", lambda data: data.assign(central_spread=1 / data.central_spread)),
    ],
)
def test_a_finding_on_hubs_also_rests_on_the_central_spread(name, change):
    assert BY_ID[name].answer(change(STORED["ext_hubs"]))["outcome"] == "contrary"


def test_a_window_that_misses_eq_68_is_no_cancellation():
    data = scaled("balanced_fraction", 0.5)(STORED["ext_transition"])
    assert BY_ID["window_counts_too_many"].answer(data)["outcome"] == "contrary"


def test_small_sizes_and_other_costs_are_inconclusive():
    data, question = STORED["ext_hubs"], BY_ID["grown_hubs"]
    assert question.answer(with_parameters(data, nodes=1000))["reason"] == "needs the full size"
    assert question.answer(data.assign_attrs(costs='{"friction": 1}'))["reason"] == "needs quadratic costs"


def test_a_sentence_names_only_what_was_measured():
    found = answer_questions({"ext_hubs": STORED["ext_hubs"].sel(bandwidth_rule=["min_degree"])})
    left_out = [name for name in found if found[name]["outcome"] != "holds"]
    assert left_out == ["hubs_under_other_rules", "grown_hubs_otherwise"]
    assert found["uncorrelated_hubs"]["numbers"] == {"rules": "W = W̃/c_min"}
    found = answer_questions({"ext_costs": with_parameters(STORED["ext_costs"], friction=0)})
    assert [each["outcome"] for each in found.values()] == ["inconclusive", "holds"]


def test_one_value_on_any_axis_is_no_bug():
    for question in QUESTIONS:
        data = STORED[question.figure]
        for axis in json.loads(data.parameters).keys() & data.dims:
            for kept in (0, -1):
                assert question.answer(data.isel({axis: [kept]}))["outcome"] != "error", (question.id, axis)


def test_a_bug_is_an_error_with_a_traceback(caplog):
    found = BY_ID["price_work"].answer(STORED["ext_convergence"].drop_vars("work"))
    assert found["outcome"] == "error" and "Traceback" in caplog.text


def test_the_copy_in_the_docs_is_that_of_the_reference():
    pages = ["".join(page.extract_text().split()) for page in PdfReader(ROOT / "docs/article.pdf").pages]
    text = "".join(pages)
    assert "Edited" not in text and "noconclusion" not in text
    assert any("AppendixA." in page for page in pages[:17])
    quoted = [number for found in answer_questions(STORED).values() for number in found["numbers"].values()]
    for words in [tally(list(BUILD.claims.values())).partition(",")[2], *quoted]:
        assert "W̃" in words or words.replace(" ", "").replace("-", "−") in text
