import random

import pytest

from engines.checker import check_plan
from engines.errors import InputError
from engines.problem.generator import generate
from engines.rules.space import MAX_CELLS, Space


@pytest.mark.parametrize("varied", [False, True])
def test_every_size_comes_with_a_valid_plan(varied):
    rng = random.Random(1)
    for cells in (*range(1, 80), 154, 400, MAX_CELLS):
        for containers in (rng.randint(1, cells), cells, cells + cells // 12):
            groups = rng.randint(min(3, containers), min(containers, rng.choice((10, 999))))
            problem, plan = generate(cells, containers, groups, rng.randrange(999), varied=varied)
            assert check_plan(problem, plan) == []
            assert (problem.cell_count, len(problem.containers)) == (cells, containers)
            assert varied or len(Space(problem).classes) == groups


def test_the_papers_proportions():
    containers = generate(132, 120, 8, seed=0)[0].containers
    assert sum(c.length == 20 for c in containers) * 5 == sum(c.length == 40 for c in containers)
    assert sum(c.reefer for c in containers) * 20 == len(containers)
    assert len({c.height for c in containers}) == 1


def test_varied_cargo_has_exact_weights_and_high_cubes():
    problem, _ = generate(77, 70, 8, seed=0, varied=True)
    assert len(Space(problem).classes) > 50
    assert {c.height for c in problem.containers} == {2591, 2896}


def test_the_seed_decides_everything():
    assert generate(44, 30, 6, seed=1) == generate(44, 30, 6, seed=1) != generate(44, 30, 6, seed=2)


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ((0, 1, 1), "from 1 to 600"),
        ((601, 1, 1), "from 1 to 600"),
        ((10, 0, 1), "at least 1"),
        ((44, 60, 5), "the most is 48"),
        ((44, 30, 2), "from 3 to 30 groups"),
        ((44, 5, 6), "from 2 to 5 groups"),
    ],
)
def test_impossible_sizes_name_what_works(sizes, message):
    with pytest.raises(InputError, match=message):
        generate(*sizes, seed=0)
