"""What a user's function returns is refused if making plain numbers of it would change its meaning."""

import numpy as np
import pytest

from netalloc.measurements.own_code import OwnCodeError
from netalloc.measurements.own_code.function import OwnFunction


@pytest.mark.parametrize(
    "returned",
    [np.ma.masked_array([1.0, 2.0], mask=[False, True]), np.array([1, 1j]), [[1], [1, 2]]],
    ids=["masked", "complex", "ragged"],
)
def test_capacities_must_be_plain_real_numbers(returned):
    law = OwnFunction("python:law", "", given=lambda nodes, rng: returned)
    with pytest.raises(OwnCodeError, match="not 2 numbers, one for each node"):
        law.capacities(2, np.random.default_rng(0))
