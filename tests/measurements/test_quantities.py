"""A quantity's measuring code lies where the digests of runs see it."""

import pytest

from netalloc.ensembles import Regular
from netalloc.measurements.measures import MEASURES, Measure
from netalloc.measurements.quantities import QUANTITIES, Quantity, number, own_quantity
from netalloc.measurements.run import Costs
from netalloc.measurements.study import Shapes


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


def test_a_function_that_is_given_as_in_release_0_5_has_its_module_digested(monkeypatch):
    monkeypatch.setitem(MEASURES, "deepest", None)  # so that it is taken out again
    assert not number("deepest", "label", "caption", deepest, by_recursion=False).by_recursion
    keys = dict(seed=1, tolerance=1e-9, costs=Costs(), ensemble=Regular(10, 3), mean_capacity=0, resistance=1)
    assert __name__ in Shapes(**keys, quantities=("deepest",)).modules
