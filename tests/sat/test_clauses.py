"""The building blocks, each against its meaning on every assignment."""

import random
from itertools import product

import pytest
from pysat.solvers import Solver

from engines.problem import Cell, Container, Problem, Stack
from engines.rules.space import Space
from engines.sat import sums
from engines.sat.encodings import declare
from engines.sat.formula import Formula
from engines.sat.unary import singles, total
from engines.solving.budget import Budget


def solver_of(formula):
    return Solver(bootstrap_with=formula.pending)


def signed(variables, truths):
    return [variable if truth else -variable for variable, truth in zip(variables, truths, strict=True)]


def one_slot(classes, members=1):
    containers = (Container(f"C{n}-{m}", 40, 2590, n, 0) for n in range(classes) for m in range(members))
    return Space(Problem((Stack((Cell(fore=False, aft=False),)),), tuple(containers), ("A",)))


@pytest.mark.parametrize("size", range(7))
def test_a_totalizer_counts_within_its_bounds(size):
    for least, most in product(range(size + 2), repeat=2):
        formula = Formula(Budget.unlimited())
        inputs = [formula.variable() for _ in range(size)]
        count = total(formula, singles(inputs), least, most)
        with solver_of(formula) as solver:
            for truths in product((0, 1), repeat=size):
                given, number = signed(inputs, truths), sum(truths)
                assert solver.solve(given) == (least <= number <= most)
                assert not solver.solve([*given, -count.at_least(number)])
                assert not solver.solve([*given, count.at_least(number + 1)])


@pytest.mark.parametrize("diagram_work", [0, 10**9], ids=["adder", "diagram"])
def test_a_sum_is_limited_to_the_gram(diagram_work, monkeypatch):
    monkeypatch.setattr(sums, "_MAX_DIAGRAM_WORK", diagram_work)
    for seed in range(60):
        rng, formula = random.Random(seed), Formula(Budget.unlimited())
        largest, unit = rng.choice((4, 300, 30_000_000)), rng.choice((1, 1000))
        terms = [[(unit * rng.randint(1, largest), formula.variable()) for _ in range(2)] for _ in range(4)]
        room = max(0, sum(rng.choice(term)[0] for term in terms[: rng.randint(0, 4)]) - rng.randint(0, 1))
        sums.limit_sum(formula, terms, room)
        variables = [literal for term in terms for _, literal in term]
        with solver_of(formula) as solver:
            for picks in product(*([(0, None), *term] for term in terms)):
                truths = [any(variable == literal for _, literal in picks) for variable in variables]
                assert solver.solve(signed(variables, truths)) == (sum(a for a, _ in picks) <= room)


def test_a_hundred_exact_weights_need_few_clauses():
    rng, formula = random.Random(0), Formula(Budget.unlimited())
    weights = [rng.randint(2_000_000, 30_000_000) for _ in range(100)]
    sums.limit_sum(
        formula, [[(weight, formula.variable()) for weight in weights] for _ in range(30)], 270_000_000
    )
    assert len(formula.pending) < 100_000


@pytest.mark.parametrize(
    ("name", "magnitude"),
    [("direct", 3), ("log", 3), ("order", 3), *(("compact", m) for m in (1, 2, 3, 10**9))],
)
def test_a_slot_has_one_spelling_for_each_value(name, magnitude):
    for classes in range(1, 12):
        rng, formula = random.Random(classes), Formula(Budget.unlimited())
        encoding = declare(name, magnitude, one_slot(classes), formula)
        values = range(classes + 1)
        groups = [{value} for value in values] + [set(rng.sample(values, n)) for n in values]
        literals = [encoding.among(0, group) for group in groups]
        with solver_of(formula) as solver:
            for value in values:
                assert solver.solve(encoding.spelling(0, value))
                model = set(solver.get_model())
                assert [literal in model for literal in literals] == [value in group for group in groups]
            assert len(list(solver.enum_models())) == len(values)


@pytest.mark.parametrize(
    ("name", "magnitude", "variables"),
    [("log", 3, 5), ("order", 3, 26), ("compact", 3, 6), ("compact", 2, 9)],
)
def test_the_variables_that_spell_27_values(name, magnitude, variables):
    encoding = declare(name, magnitude, one_slot(26), Formula(Budget.unlimited()))
    assert len(encoding.spelling(0, 0)) == variables


def test_the_appendix_has_a_variable_for_each_container():
    def variables(name, members):
        formula = Formula(Budget.unlimited())
        declare(name, 3, one_slot(2, members), formula)
        return formula.variable_count

    assert variables("direct", 5) == variables("direct", 2)
    assert variables("appendix", 5) == variables("appendix", 2) + 2 * 3
