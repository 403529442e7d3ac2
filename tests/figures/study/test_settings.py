"""A study whose keys would be ignored, or would overwrite each other in its data, is refused."""

import pytest

from netalloc.config.loading import load_config
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.plan import Plan

TWO_LISTS = {"bandwidth": [1, 2], "resistance": [0.1, 1]}
MANY = [*range(1, 51)]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"bandwidth_rule": "min_degree"}, "shares out a total_bandwidth, and none is given"),
        ({"resistance": MANY, "mean_capacity": MANY}, "make 2,500 combinations"),
        (TWO_LISTS | {"y": "resistance", "show": "energy", "mean_capacity": MANY}, "makes 50 panels"),
        (TWO_LISTS | {"y": "resistance", "show": "profile"}, "all that is shown has an axis of its own"),
        ({"parameters": {"my-key": 1}}, "'my-key' cannot be the name of an argument"),
        ({"parameters": {"energy_error": 1}}, "the name energy_error is taken"),
        ({"parameters": {"line_energy": 1}}, "the name line_energy is taken"),
        ({"parameters": {"sample": 1}}, "the name sample is taken"),
        ({"parameters": {"reach": "nan"}}, "needs a number, not NaN"),
        ({"parameters": {"reach": {"a": 1}}}, "takes a number, a word or a list of them"),
    ],
)
def test_a_senseless_study_is_refused_with_its_cause(keys, message):
    with pytest.raises(ConfigError, match=message):
        Plan(load_config([], {"studies": {"a": keys}}))
