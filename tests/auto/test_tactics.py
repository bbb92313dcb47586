"""Each shortcut on its own: whatever it proves or refutes must be true."""

import random
from contextlib import closing
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest

from engines.auto.branching import NoPlan
from engines.auto.diagram import Diagrams
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.kernel.trellis import Trellis
from engines.auto.layout import Layout
from engines.auto.loading import Loading, loads_in_turns
from engines.auto.subset_sums import cannot_carry
from engines.auto.tactics import Tactics
from engines.auto.tuning import MILLISECOND, Tuning
from engines.problem import Cell, Container, Problem, Slot, Stack
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.made_up import RULES
from tests.support.snug import snug_problem
from tests.support.tiny import TONNE, tiny_problem
from tests.support.varied import varied_problem

NAMES = ["search", "solver", "one stack", "shapes", "classes", "knapsacks", "prover"]


@pytest.fixture(autouse=True)
def eager_prover(monkeypatch):
    monkeypatch.setattr(Tuning, "prover_wait", 0)


def run_alone(space, choices, name, work=MILLISECOND // 4, attempts=1):
    """So many attempts at every open pair. None if the tactic does not apply to this location."""
    layout = Layout(space)
    findings = Findings(layout)
    board = Board(layout, findings, 0)
    finder = Finder(layout, board)
    with patch.object(Tuning, "alike_containers", 0 if name == "knapsacks" else 1000):  # each has a turn
        tactics = Tactics(layout, findings, board, finder)
    tactic = next((t for t in tactics.all if t.name == name), None)
    known = Domains.initial(space, choices)
    if (tactic is None and name != "diagrams") or known.feasible is False:
        return None
    findings.load(choices, known)
    findings.want(~space.mask())
    try:
        if tactic is None:
            tactics.choices_changed()
        else:
            any(tactic.attempt(ANY_PLAN, work) for _ in range(attempts))
            pair = -1
            while (pair := board.next_open(pair + 1)) >= 0:
                for _ in range(attempts):
                    if board.is_open(pair):
                        tactic.attempt(pair, work)
    except NoPlan:
        known.refute_all()
    else:
        findings.store(known, finder.has_plan)
    return known


def states_of(problem, seed):
    """A space, choices, and their true domains: at the start, and after two choices."""
    space = Space(problem)
    if not space.excuses:
        fillings, rng = all_fillings(space), random.Random(seed)
        yield space, {}, valid_mask(space, fillings)
        if fillings:
            choices = dict(rng.sample(list(enumerate(rng.choice(fillings))), 2))
            yield space, choices, valid_mask(space, keeping(fillings, choices))


@pytest.fixture(scope="module")
def states():
    """Also under each made-up rule, which `auto` knows only by its form."""
    found = []
    for seed in range(100, 160):
        found += states_of(tiny_problem(seed, allowance=seed % 4 == 0, movable=4), seed)
    for seed in range(30):
        found += states_of(varied_problem(seed, allowance=seed % 5 == 0, movable=4), seed)
    for number, rule in enumerate(RULES.values()):
        with rule():
            for seed in range(200 + 8 * number, 208 + 8 * number):
                found += states_of(tiny_problem(seed, movable=4), seed)
    return found


def many_ports(seed):
    """A snug location whose ports are split, so that ranks are rare and trees have to branch."""
    problem, rng = snug_problem(seed), random.Random(seed)
    containers = tuple(replace(c, port=2 * c.port + rng.randrange(2)) for c in problem.containers)
    return replace(problem, containers=containers, ports=tuple("ABCDEF"))


def larger_states_of(problem, seed):
    """Beyond brute force, so the SAT engine has the truth."""
    space, rng, choices = Space(problem), random.Random(seed), {}
    with closing(create_engine(space, EngineOptions("sat"))) as engine:
        engine.prepare(Budget.unlimited())
        for _ in range(2):
            valid = engine.examine(choices, ~space.mask(), Budget.unlimited()).valid
            yield space, choices, valid
            if not valid.any():
                return
            slot, value = rng.choice(np.argwhere(valid[:, :-1]).tolist())
            choices = {**choices, slot: value}


@pytest.fixture(scope="module")
def larger_states():
    return [state for seed in range(12) for state in larger_states_of(many_ports(seed), seed)]


def decided_rightly(states, name, work=MILLISECOND // 4, attempts=1):
    decided = 0
    for space, choices, valid in states:
        if (known := run_alone(space, choices, name, work, attempts)) is not None:
            assert not (known.valid & ~valid).any()
            assert not (known.invalid & valid).any()
            assert known.feasible in (None, valid.any())
            decided += (Domains.initial(space, choices).undecided & ~known.undecided).sum()
    return decided


@pytest.mark.parametrize("name", [*NAMES, "diagrams"])
def test_a_tactic_alone_is_never_wrong(name, states):
    work = 2 * MILLISECOND if name == "prover" else MILLISECOND // 4
    assert decided_rightly(states[::3] if name == "solver" else states, name, work) > 200


@pytest.mark.parametrize("name", [name for name in NAMES if name != "solver"])
def test_nor_is_it_where_trees_are_deep(name, larger_states):
    work = MILLISECOND // 10 if name == "search" else 2 * MILLISECOND
    assert decided_rightly(larger_states, name, work) > 1000


@pytest.mark.parametrize("limits", ({"diagram_edges": 60}, {"stack_states": 12}, {"twenty_rounds": 16}))
def test_a_coarser_or_finer_diagram_loses_no_plan(limits, states, larger_states, monkeypatch):
    for name, limit in limits.items():
        monkeypatch.setattr(Tuning, name, limit)
    assert decided_rightly([*states[::2], *larger_states], "diagrams") > 200


def crowded_turn(seed):
    """Many containers of one port, under tight limits, with plugs anywhere, so that their order matters."""
    rng = random.Random(seed)
    length, tiers = rng.choice(((20, 2), (20, 3), (40, 4)))
    cargo = tuple(
        Container(
            f"C{n}",
            length if n else rng.choice((20, 40)),
            rng.choice((2590, 2590, 2590, 2590 + 300 * (seed % 3 == 0))),
            rng.choice((3, 4, 20, 22, 25, 26)) * TONNE,
            int(n > 1 or rng.random() < 0.7),
            reefer=seed % 2 == 0 and rng.random() < 0.4,
        )
        for n in range(6)
    )
    total = sum(c.weight for c in cargo) // TONNE

    def limit(chance, share):
        return (
            rng.randint(total * share // 10, total * (share + 2) // 10) * TONNE
            if rng.random() < chance
            else None
        )

    def stack():
        plugs = [(rng.random() < 0.5, rng.random() < 0.5) for _ in range(tiers)]
        cells = tuple(Cell(fore_plug=fore, aft_plug=aft) for fore, aft in plugs)
        heights = tuple(rng.choice((None, 2590 * (tiers - 1), 2590 * tiers)) for _ in range(2))
        return Stack(cells, limit(0.9, 5), limits_20=(limit(0.2, 2), limit(0.2, 2)), column_heights=heights)

    first = stack()
    return Problem((first, first if seed % 4 == 1 else stack()), cargo, ("A", "B"))


@pytest.fixture(scope="module")
def crowded_states():
    return [state for seed in range(40) for state in states_of(crowded_turn(seed), seed)]


@pytest.mark.parametrize(
    "tuning",
    (
        {},
        {"dive_percent": 1e-9, "dive_search": 0, "across_promise": 1},
        {"dive_percent": 1e-9, "dive_search": 0, "cargo_promise": 1, "group_promise": 1},
        {"quick_knapsack": (0, 0), "thorough_knapsack": (100, 100), "tallied_steps": 0},
        {"stack_states": 12, "trellis_edges": 150, "most_quotas": 1, "kept_trees": 1},
    ),
)
def test_the_prover_is_never_wrong_however_it_is_steered_and_interrupted(
    tuning, crowded_states, larger_states, monkeypatch
):
    for name, value in tuning.items():
        monkeypatch.setattr(Tuning, name, value)
    states = [*crowded_states, *larger_states[::4]]
    assert decided_rightly(states, "prover", MILLISECOND // 2, attempts=6) > 1000


def test_no_stack_of_a_plan_earns_more_than_the_knapsack_allows():
    rng, exact = np.random.default_rng(0), 0
    for problem in [*map(crowded_turn, range(60)), *(varied_problem(n, movable=4) for n in range(30))]:
        space = Space(problem)
        diagrams, fillings = Diagrams(layout := Layout(space)), all_fillings(space)
        if space.excuses or not (fillings and space.classes and loads_in_turns(layout, diagrams)):
            continue
        findings, loading = Findings(layout), Loading(layout, diagrams)
        choices = dict(random.Random(len(fillings)).sample(list(enumerate(fillings[0])), 2))
        findings.load(choices, Domains.initial(space, choices))
        trellis = Trellis(board := Board(layout, findings, 0), loading)
        pinned, supply = findings.pins()
        trellis.arrange(loading.order(supply), pinned)
        if not trellis.refresh():
            continue
        knapsack = Knapsack(board, trellis)
        plans = np.array([layout.values(filling) for filling in keeping(fillings, choices)])
        for stack in [*range(layout.stacks)] * 5:
            knapsack.prices[: space.empty] = rng.uniform(-1, 1, space.empty)
            best = knapsack.prices[plans[:, stack * layout.span :][:, : layout.span]].sum(axis=1).max()
            bound = knapsack.best_earning(stack, -100, 0, True)
            assert bound >= best - 1e-9
            exact += bound <= best + 1e-9
    assert exact > 100


def test_twins_have_the_same_domain(states, larger_states):
    shared = 0
    for space, choices, truth in [*states, *larger_states]:
        layout = Layout(space)
        findings = Findings(layout)
        # What is known to be invalid can make more slots alike.
        findings.load(
            choices, Domains(space.mask(), ~truth) if truth.any() else Domains.initial(space, choices)
        )
        twins = findings.twin
        assert sorted(twins) == list(range(len(twins)))
        valid = np.zeros((len(twins), space.empty), dtype=bool)
        valid[layout.positions] = truth[:, :-1]
        assert (valid == valid[twins]).all()
        shared += (twins != np.arange(len(twins))).sum()
    assert shared > 100


@pytest.mark.parametrize(("limits_20", "ring"), (((None, None), 4), ((9 * TONNE, None), 2)))
def test_slots_that_must_hold_one_shape_are_twins_where_the_limits_count_them_alike(limits_20, ring):
    cargo = tuple(Container(f"C{t}", 20, 2590, t * TONNE, 0) for t in (3, 4, 5, 6))
    space = Space(Problem((Stack((Cell(forty=False),) * 2, limits_20=limits_20),), cargo, ("A",)))
    findings, known = Findings(Layout(space)), Domains.initial(space, {})
    known.invalid[:, space.empty] = True
    findings.load({}, known)
    twins = [0]
    while findings.twin[twins[-1]]:
        twins.append(findings.twin[twins[-1]])
    assert len(twins) == ring


def test_subset_sums_are_never_wrong(states):
    short = 0
    for space, choices, valid in states:
        findings = Findings(layout := Layout(space))
        findings.load(choices, Domains.initial(space, choices))
        if cannot_carry(layout, findings.possible, 10 * MILLISECOND)[0]:
            assert not valid.any()
            short += 1
    assert short > 3


@pytest.mark.parametrize(("limits", "short"), (((11, 21), True), ((12, 20), False)))
def test_subset_sums_see_what_a_stack_must_waste(limits, short):
    cargo = tuple(Container(f"C{t}", 20, 2590, t * TONNE, 0) for t in (3, 5, 7, 17))
    layout = Layout(Space(Problem(tuple(Stack((Cell(),) * 2, t * TONNE) for t in limits), cargo, ("A",))))
    assert cannot_carry(layout, layout.allowed, MILLISECOND)[0] == short


def boxes(count, length, tonnes):
    return tuple(Container(f"C{length}-{n}", length, 2590, tonnes * TONNE, 0) for n in range(count))


@pytest.mark.parametrize("name", ("knapsacks", "prover"))
def test_weight_is_seen_to_come_in_lumps(name):
    # 150 t fit under 4 x 39 t on average, but each stack takes only one 25 t box.
    space = Space(Problem((Stack((Cell(),) * 3, 39 * TONNE),) * 4, boxes(6, 40, 25), ("A",)))
    assert run_alone(space, {}, name, 5 * MILLISECOND).feasible is False


def test_quotas_see_parity():
    # A lone 20' needs a second lone one, for which the full stacks have no room.
    stacks = (Stack((Cell(),) * 4),) * 6
    space = Space(Problem(stacks, boxes(20, 20, 5) + boxes(11, 40, 5), ("A",)))
    lone = {space.number[Slot(0, 0, part)]: value for part, value in ((0, 0), (1, space.empty))}
    assert run_alone(space, lone, "shapes", work=MILLISECOND).feasible is False


def test_diagrams_keep_the_order_of_thirty_ports():
    # The container for the nth port from the last has at most n - 1 others to stand on in its column.
    cargo = tuple(Container(f"C{port}", 20, 2590, TONNE, port) for port in range(30))
    space = Space(Problem((Stack((Cell(),) * 10),) * 3, cargo, tuple(map(str, range(30)))))
    invalid = run_alone(space, {}, "diagrams").invalid
    for tier in range(10):
        refuted = invalid[space.number[Slot(0, tier, 0)], :-1]
        assert refuted[::-1][:tier].all()
        assert not refuted[::-1][tier]
