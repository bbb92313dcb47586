"""The diagrams, without a child process, on both back ends."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from engines.bdd.diagrams import LocationDiagrams
from engines.bdd.fields import Field, at_most
from engines.bdd.kinds import Kinds
from engines.bdd.lattice import Lattice, WayTable
from engines.bdd.manager import Manager
from engines.bdd.tallies import Tallies
from engines.problem import HULL, Cell, Container, Problem, Rules, Stack
from engines.rules.space import Space
from engines.solving.domains import Domains
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.tiny import TONNE, tiny_problem

both_back_ends = pytest.mark.parametrize("pure", [False, True], ids=["cudd", "pure"])


def opened(space, pure=False, checkpoint=lambda: None):
    return LocationDiagrams(Manager(checkpoint, pure), space, lambda doing, share: None)


def assert_equals_brute_force(diagrams, space, rng):
    fillings, choices = all_fillings(space), {}
    for _ in range(4):
        if Domains.initial(space, choices).feasible is False:
            return
        left = keeping(fillings, choices)
        valid = diagrams.valid(choices, range(len(space.problem.stacks)))
        if not left:
            assert valid is None and diagrams.filling(choices) is None
            return
        assert (valid == valid_mask(space, left)).all()
        assert diagrams.count(choices, math.inf) == len(left)
        assert tuple(diagrams.filling(choices)) in left
        if space.slots:
            slot, value = rng.choice(np.argwhere(valid if rng.random() < 0.8 else space.allowed).tolist())
            choices[slot] = value


@both_back_ends
def test_diagrams_compiled_on_one_back_end_and_loaded_on_the_other_equal_brute_force(pure):
    for seed in range(100 + 40 * pure, 140 + 40 * pure):
        space = Space(tiny_problem(seed, movable=4))
        compiled = opened(space, not pure).compile()
        diagrams = opened(space, pure)
        assert diagrams.load(compiled)
        assert_equals_brute_force(diagrams, space, random.Random(seed))


@pytest.mark.parametrize("stacks", [(), (Stack(()),), (Stack((HULL,)),), (Stack((Cell(),)), Stack((HULL,)))])
@pytest.mark.parametrize("containers", [(), (Container("C1", 40, 2590, 0, 0),)])
@both_back_ends
def test_locations_with_no_room_or_no_cargo(stacks, containers, pure):
    space = Space(Problem(stacks, containers, ("A",)))
    diagrams = opened(space, pure)
    diagrams.compile()
    assert_equals_brute_force(diagrams, space, random.Random(0))


def test_abandoned_work_leaves_the_answers_right():
    class Abandoned(Exception):
        pass

    countdown = [math.inf]

    def checkpoint():
        countdown[0] -= 1
        if countdown[0] < 0:
            raise Abandoned

    space = forties(random.Random(1), stacks=3, tiers=3, classes=4, containers=6)
    fillings = all_fillings(space)
    diagrams = opened(space, checkpoint=checkpoint)
    diagrams.compile()
    choices, abandoned = {2: fillings[0][2]}, 0
    for patience in itertools.count(0, 3):
        countdown[0] = patience
        try:
            valid, count = diagrams.valid(choices, range(3)), diagrams.count(choices, math.inf)
            break
        except Abandoned:
            abandoned += 1
    assert abandoned > 5
    assert (valid == valid_mask(space, keeping(fillings, choices))).all()
    assert count == len(keeping(fillings, choices))


def test_a_linear_limit_holds_exactly_the_sums_within_it():
    rng, manager = random.Random(0), Manager(lambda: None)
    fields = [Field(manager, f"x{n}", size) for n, size in enumerate((3, 2, 5, 4))]
    for _ in range(30):
        costs = [{value: rng.randint(-4, 9) for value in range(1, len(f.codes))} for f in fields]
        bound = rng.randint(-5, 20)
        limit = at_most(manager, list(zip(fields, costs, strict=True)), bound)
        for values in itertools.product(*(range(len(f.codes)) for f in fields)):
            point = manager.all_of(f.equals[v] for f, v in zip(fields, values, strict=True))
            total = sum(cost.get(v, 0) for cost, v in zip(costs, values, strict=True))
            assert (point & limit != manager.false) == (total <= bound)


@both_back_ends
def test_sums_and_differences_of_sets_of_tallies(pure):
    rng, manager, totals = random.Random(0), Manager(lambda: None, pure), (3, 1, 5)
    tallies = Tallies(manager, totals)
    box = list(itertools.product(*(range(total + 1) for total in totals)))

    def members(function):
        return set(itertools.compress(box, tallies.holds(function, np.array(box).T)))

    for _ in range(10):
        first, second = rng.sample(box, 6), rng.sample(box, 6)
        arguments = [*(manager.any_of(map(tallies.only, s)) for s in (first, second)), tallies.within(totals)]
        for operation, sign in ((tallies.plus, 1), (tallies.minus, -1)):
            expected = {tuple(np.array(a) + sign * np.array(b)) for a in first for b in second} & set(box)
            assert members(operation(*arguments)) == expected
            assert tallies.count(operation(*arguments)) == len(expected)


def test_tables_combine_without_rounding():
    rng, lattice = random.Random(0), Lattice([4, 0, 6, 2, 3], lambda: None)
    digits = lattice.digits(np.arange(lattice.size)).T
    first, second = (
        {n: rng.getrandbits(bits) + 1 for n in sorted(rng.sample(range(lattice.size), 150))}
        for bits in (200, 70)
    )
    expected = Counter()
    for a, b in itertools.product(first, second):
        if (digits[a] + digits[b] <= lattice.limit).all():
            expected[a + b] += first[a] * second[b]
    result = lattice.combine(
        *(WayTable(np.array([*t]), np.array([*t.values()], dtype=object)) for t in (first, second))
    )
    assert dict(zip(result.tallies.tolist(), result.ways, strict=True)) == expected


def forties(rng, stacks, tiers, classes, containers):
    """40's for one port, in stacks that the heaviest would overload."""
    weights = rng.sample(range(5, 31), classes)
    cargo = tuple(Container(f"C{n}", 40, 2590, weights[n % classes] * TONNE, 0) for n in range(containers))
    limit = tiers * (max(weights) + sum(weights) // classes) // 2 * TONNE - 1
    return Space(Problem((Stack((Cell(),) * tiers, limit),) * stacks, cargo, ("A",)))


def test_a_count_beyond_64_bits_equals_a_plain_recurrence():
    space = forties(random.Random(0), stacks=7, tiers=7, classes=3, containers=39)
    assert {load.measure for load in space.loads} == {"weight"}
    one_stack = {
        tally: math.factorial(sum(tally)) // math.prod(map(math.factorial, tally))
        for tally in itertools.product(range(8), repeat=3)
        if sum(tally) <= 7
        and sum(n * c.weight for n, c in zip(tally, space.classes, strict=True)) <= space.loads[0].room
    }
    ways = Counter({(0, 0, 0): 1})
    for _ in range(7):
        before, ways = ways, Counter()
        for (a, b, c), count in before.items():
            for (x, y, z), more in one_stack.items():
                if max(a + x, b + y, c + z) <= 13:
                    ways[a + x, b + y, c + z] += count * more
    diagrams = opened(space)
    diagrams.compile()
    assert diagrams.count({}, math.inf) == ways[13, 13, 13] > 2**64
    assert diagrams.count({}, 1) is None


def test_weights_that_cannot_bind_are_dropped_and_still_counted():
    problem = forties(random.Random(0), stacks=4, tiers=6, classes=24, containers=24).problem
    assert len(Kinds(Space(problem)).all) == 24
    space = Space(replace(problem, rules=Rules(frozenset({"weight"}))))
    assert len(Kinds(space).all) == 1
    diagrams = opened(space)
    diagrams.compile()
    assert diagrams.count({}, math.inf) == math.factorial(24)
