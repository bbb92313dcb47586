import itertools
import random
from dataclasses import replace

import pytest

from engines.errors import InputError
from engines.problem import Cell, Container, Problem, Slot, Stack
from engines.problem.grouping import group_weights
from engines.rules.space import Space


def cargo(*containers, locked=()):
    return Problem((Stack((Cell(),) * 4),), containers, ("A", "B"), locked=dict(locked))


def forties(*weights):
    return [Container(f"C{n}", 40, 2591, weight, 0) for n, weight in enumerate(weights)]


def shape(c):
    return c.length, c.height, c.port, c.reefer


def least_loss(containers, groups):
    """Tries every set of group weights."""
    classes = sorted({(shape(c), c.weight) for c in containers})
    losses = []
    for tops in itertools.combinations(classes, min(groups, len(classes))):
        rises = [[w - c.weight for s, w in tops if s == shape(c) and w >= c.weight] for c in containers]
        if all(rises):
            losses.append(sum(map(min, rises)))
    return min(losses)


@pytest.mark.parametrize("batch", range(4))
def test_equals_brute_force(batch):
    for seed in range(batch * 30, batch * 30 + 30):
        rng = random.Random(seed)
        containers = [
            Container(
                f"C{n}", 40, 2591, rng.randrange(rng.choice((4, 30))), rng.randrange(2), rng.random() < 0.2
            )
            for n in range(rng.randint(1, 10))
        ]
        for groups in range(len({shape(c) for c in containers}), len(containers) + 2):
            grouping = group_weights(cargo(*containers), groups)
            pairs = list(zip(containers, grouping.problem.containers, strict=True))
            assert grouping.loss == least_loss(containers, groups)
            assert grouping.loss == sum(new.weight - old.weight for old, new in pairs)
            assert all(new == replace(old, weight=max(new.weight, old.weight)) for old, new in pairs)
            assert len(Space(grouping.problem).classes) <= groups


def test_the_papers_example_of_weights_close_to_an_interval_boundary():
    grouping = group_weights(cargo(*forties(23_999, 24_001, 25_999, 26_001)), 2)
    assert [c.weight for c in grouping.problem.containers] == [24_001, 24_001, 26_001, 26_001]
    assert grouping.loss == 4


def test_locked_containers_keep_their_weights_and_take_no_group():
    problem = cargo(*forties(1, 99, 5, 7), locked={"C0": Slot(0, 0), "C1": Slot(0, 1)})
    assert [c.weight for c in group_weights(problem, 1).problem.containers] == [1, 99, 7, 7]


@pytest.mark.parametrize("groups", [-1, 0, 3])
def test_too_few_groups_names_the_least_that_works(groups):
    (first,) = forties(5)
    others = [{"length": 20}, {"height": 2896}, {"port": 1}, {"reefer": True}]
    problem = cargo(first, *(replace(first, id=f"D{n}", **change) for n, change in enumerate(others)))
    with pytest.raises(InputError, match="least that works here is 5"):
        group_weights(problem, groups)
