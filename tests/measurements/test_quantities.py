"""A quantity's measuring code lies where the digests of runs see it."""

import pytest

from netalloc.measurements.measures import MEASURES, Measure
from netalloc.measurements.quantities import QUANTITIES, Quantity, own_quantity


def deepest(run, seen):
    return seen.shortage.max()


@pytest.mark.parametrize("measure", [deepest, Measure(deepest)])
def test_measuring_code_beside_the_labels_is_refused(measure):
    with pytest.raises(ValueError, match="deepest must be one of MEASURES"):
        Quantity("deepest", "label", "caption", measure)


def test_each_measure_has_the_quantity_of_its_name():
    assert {name: quantity.measure for name, quantity in QUANTITIES.items() if quantity.measure} == MEASURES


def test_the_recursion_gives_no_quantity_that_needs_a_whole_network():
    assert QUANTITIES["energy"].by_recursion and QUANTITIES["profile"].by_recursion
    assert not QUANTITIES["largest_cluster"].by_recursion
    assert not own_quantity("mine.py:gini").by_recursion
