"""Each shortcut on its own: whatever it proves or refutes must be true."""

import random

import numpy as np
import pytest

from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.refuter import NoPlan
from engines.auto.tactics import Tactic, Tactics
from engines.auto.tuning import MILLISECOND
from engines.problem import Cell, Container, Problem, Slot, Stack
from engines.rules.space import Space
from engines.solving.domains import Domains
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.made_up import RULES
from tests.support.tiny import TONNE, tiny_problem

NAMES = [
    "search",
    "count",
    "solver",
    *(f"{kinds}{quotas}" for kinds in ("shapes", "classes", "knapsacks") for quotas in ("", " and quotas")),
]


def run_alone(space, choices, name, work=MILLISECOND // 4):
    """One attempt at every open pair. None if the tactic does not apply to this location."""
    layout = Layout(space)
    findings = Findings(layout)
    board = Board(layout, findings)
    finder = Finder(layout, board, 0)
    tactics = Tactics(layout, findings, board, finder)
    tactic = next(
        (t for t in [*tactics.all, Tactic("count", tactics.by_shape.refute, 0)] if t.name == name), None
    )
    known = Domains.initial(space, choices)
    if tactic is None or known.feasible is False:
        return None
    findings.load(choices, known)
    findings.want(~space.mask())
    try:
        tactic.attempt(ANY_PLAN, work)
        pair = -1
        while (pair := board.next_open(pair + 1)) >= 0:
            tactic.attempt(pair, work)
    except NoPlan:
        known.refute_all()
    else:
        findings.store(known, finder.has_plan)
    return known


def states_of(seeds):
    for seed in seeds:
        space = Space(tiny_problem(seed, allowance=seed % 4 == 0))
        fillings, rng = all_fillings(space), random.Random(seed)
        yield space, {}, fillings
        if fillings:
            choices = dict(rng.sample(list(enumerate(rng.choice(fillings))), 2))
            yield space, choices, keeping(fillings, choices)


@pytest.fixture(scope="module")
def states():
    """Also under each made-up rule, which `auto` knows only by its form."""
    found = list(states_of(range(100, 170)))
    for number, rule in enumerate(RULES.values()):
        with rule():
            found += states_of(range(200 + 8 * number, 208 + 8 * number))
    return found


@pytest.mark.parametrize("name", NAMES)
def test_a_tactic_alone_is_never_wrong(name, states):
    decided = 0
    for space, choices, fillings in states:
        if (known := run_alone(space, choices, name)) is not None:
            valid = valid_mask(space, fillings)
            assert not (known.valid & ~valid).any()
            assert not (known.invalid & valid).any()
            assert known.feasible in (None, bool(fillings))
            decided += (Domains.initial(space, choices).undecided & ~known.undecided).sum()
    assert decided > 200


def test_twins_have_the_same_domain(states):
    shared = 0
    for space, choices, fillings in states:
        layout = Layout(space)
        findings = Findings(layout)
        findings.load(choices, Domains.initial(space, choices))
        twins = findings.twin
        assert sorted(twins) == list(range(len(twins)))
        valid = np.zeros((len(twins), space.empty), dtype=bool)
        valid[layout.positions] = valid_mask(space, fillings)[:, :-1]
        assert (valid == valid[twins]).all()
        shared += (twins != np.arange(len(twins))).sum()
    assert shared > 100


def boxes(count, length, tonnes):
    return tuple(Container(f"C{length}-{n}", length, 2590, tonnes * TONNE, 0) for n in range(count))


def test_knapsacks_see_that_weight_comes_in_lumps():
    # 150 t fit under 4 x 39 t on average, but each stack takes only one 25 t box.
    space = Space(Problem((Stack((Cell(),) * 3, 39 * TONNE),) * 4, boxes(6, 40, 25), ("A",)))
    assert run_alone(space, {}, "knapsacks").feasible is False


def test_quotas_see_parity():
    # A lone 20' needs a second lone one, for which the full stacks have no room.
    stacks = (Stack((Cell(),) * 4),) * 6
    space = Space(Problem(stacks, boxes(20, 20, 5) + boxes(11, 40, 5), ("A",)))
    lone = {space.number[Slot(0, 0, part)]: value for part, value in ((0, 0), (1, space.empty))}
    assert run_alone(space, lone, "shapes and quotas", work=MILLISECOND).feasible is False
