from engines.problem import Cell, Container, Problem, Slot, Stack
from tests.support.tiny import TONNE


def two_stacks(first_limit, second_limit):
    """Containers of 10 t and 20 t, which one group rounds to 20 t each."""
    containers = tuple(Container(f"C{n}", 40, 2590, 10 * n * TONNE, 0) for n in (1, 2))
    return Problem(
        tuple(Stack((Cell(),), limit * TONNE) for limit in (first_limit, second_limit)), containers, ("A",)
    )


def test_the_loss_is_known_and_the_true_weights_are_saved(opened):
    configurator = opened(two_stacks(20, 20), groups=1)
    configurator.run("fill")
    assert configurator.state.loss == 10 * TONNE
    assert configurator.state.location.problem == two_stacks(20, 20)


def test_infeasible_only_through_rounding_is_told_apart(opened):
    for plan in ({}, {"C1": Slot(0, 0), "C2": Slot(1, 0)}):
        state = opened(two_stacks(15, 20), plan, groups=1).examine()
        assert (state.feasible, state.only_rounding, state.complete) == (False, True, False)
    assert opened(two_stacks(15, 15), groups=1).examine().only_rounding is False


def test_a_refusal_blames_rounding_only_where_it_is_the_cause(opened):
    configurator = opened(two_stacks(15, 20), groups=1)
    for line in ("place C1 1.1", "fill", "repair", "why C1 1.1"):
        assert "only because rounding adds 10.0 t" in configurator.apply(line).message
    assert "rounding" not in configurator.apply("place C2 1.1").message
