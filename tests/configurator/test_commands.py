from dataclasses import replace

import pytest

from engines.problem import Cell, Container, Part, Problem, Slot, Stack
from stowtui import InputError, Status, check_plan
from stowtui.configurator import Verdict
from stowtui.document import Location
from tests.support.tiny import TONNE, figure_4

FULL = {"C1": Slot(1, 0), "C2": Slot(0, 0), "C3": Slot(0, 1)}


def play(configurator, *lines):
    for line in lines:
        outcome = configurator.run(line)
        assert outcome.ok, outcome.message
    return configurator.state


def test_forcing_is_derived_and_any_member_may_take_the_slot(opened):
    twins = tuple(Container(name, 40, 2590, TONNE, 0) for name in ("A", "B"))
    configurator = opened(Problem((Stack((Cell(),) * 2), Stack((Cell(),))), twins, ("P",)))
    assert play(configurator, "empty 2.1").forced == {"A": Slot(0, 0), "B": Slot(0, 1)}
    assert play(configurator, "place B 1.1").forced == {"A": Slot(0, 1)}
    assert play(configurator, "release 2.1").forced == {}


def test_the_forced_are_saved_only_once_they_complete_the_plan(opened):
    configurator = opened(figure_4())
    assert play(configurator, "place C2 1.2").forced == {"C3": Slot(0, 0), "C1": Slot(1, 0)}
    assert configurator.state.location.plan == {"C2": Slot(0, 1), "C3": Slot(0, 0), "C1": Slot(1, 0)}
    assert configurator.script().splitlines()[-1] == "arrange C3=1.1 C1=2.1  # forced"
    state = play(opened("stow"), "place C15 2.4")
    assert state.location.plan == state.placed


@pytest.mark.parametrize(
    "line, changed",
    [
        ("limit 1 25t", {"weight_limit": 25 * TONNE}),
        ("limit all 25 t 40", {"limit_40": 25 * TONNE}),
        ("limit 1 25000kg 20", {"limits_20": (25 * TONNE, 25 * TONNE)}),
        ("limit 1 25t 20a", {"limits_20": (None, 25 * TONNE)}),
        ("limit 1 5,5m", {"height_limit": 5500}),
        ("limit 1 none height", {}),
    ],
)
def test_limits(opened, line, changed):
    assert play(opened(figure_4()), line).problem.stacks[0] == replace(figure_4().stacks[0], **changed)


def test_a_stack_is_named_by_number_or_by_row_and_never_guessed(opened):
    configurator = opened("correct")
    assert play(configurator, "limit row02 200t").problem.stacks[1].weight_limit == 200 * TONNE
    with pytest.raises(InputError, match="row02 or 2"):
        configurator.apply("limit 02 200t")


def test_halves_of_a_cell_are_blocked_and_unplugged_on_their_own(opened):
    configurator = opened("stow")
    assert play(configurator, "block 3.7", "unblock 3.7F").problem.blocked == {Slot(2, 6, Part.AFT)}
    assert play(configurator, "unblock 3.7").problem.blocked == set()
    assert play(configurator, "plug 3.1", "unplug 3.1A").problem.cell(Slot(2, 0)) == Cell(fore_plug=True)
    assert "unlock it first" in configurator.apply("block 2.1F").message


def test_a_disruption_breaks_the_plan_and_repair_mends_it(opened):
    configurator = opened(figure_4(), FULL)
    state = play(configurator, "unplug 2.1")
    assert (state.feasible, state.placed, [b.rule for b in state.breaches]) == (False, FULL, ["reefer"])
    outcome = configurator.run("repair")
    assert (len(outcome.moves), outcome.minimal, configurator.state.complete) == (2, True, True)
    assert play(configurator, "undo", "undo").problem == figure_4()


def test_cargo_changes_reach_the_change_list(opened):
    configurator = opened(replace(figure_4(), ports=("A", "B")), FULL)
    assert configurator.state.changes == ()
    state = play(
        configurator, "cancel C3", "add =X 40HC 5t a reefer", "weight C2 2.5t", "port C2 B", "repair"
    )
    assert state.problem.by_id["=X"] == Container("=X", 40, 2896, 5 * TONNE, 0, True, "40HC")
    assert state.changes == (
        ("C2", "1.1", "1.1", "weight 2000 kg to 2500 kg; port A to B"),
        ("C3", "1.2", "", "cancelled"),
        ("=X", "", "2.2", "added"),
    )
    assert not configurator.apply("add C1 40DV 5t A").ok


def test_lifting_leaves_the_locked(opened):
    configurator = opened("stow")
    locked = dict(configurator.state.placed)
    state = play(configurator, "fill", "lift port nlrtm")
    assert set(state.unplaced) == {c.id for c in state.problem.containers if c.port == 0}
    assert play(configurator, "lift all").placed == locked


def test_unlocking_special_cargo_warns(opened):
    problem = figure_4()
    dangerous = replace(problem.containers[1], remark="dangerous goods, class 3")
    problem = replace(problem, containers=(dangerous,), locked={"C2": Slot(0, 0)})
    assert "segregation is not checked" in opened(problem).apply("unlock C2").warning


@pytest.mark.parametrize("slot", [Slot(0, 0), Slot(7, 7), Slot(0, 1, Part.FORE)])
def test_a_stored_plan_with_an_impossible_slot_opens_and_is_repaired(opened, slot):
    configurator = opened(figure_4(), FULL | {"C3": slot})
    assert configurator.examine().feasible is False
    assert configurator.state.placed["C3"] == slot
    assert not configurator.apply("lock C3").ok
    assert play(configurator, "remove C3").feasible
    assert not check_plan(figure_4(), play(configurator, "undo", "repair").placed)


def test_a_preview_changes_nothing_until_it_is_accepted_as_one_step(opened):
    configurator = opened(figure_4(), FULL)
    preview = configurator.preview("move C1 2.2")
    assert (configurator.state.placed, configurator.state.dirty) == (FULL, False)
    assert configurator.accept(preview).ok
    assert configurator.state.placed == FULL | {move.container: move.target for move in preview.moves}
    assert configurator.accept(preview).status is Status.REFUSED
    assert play(configurator, "undo").placed == FULL


def test_dirty_follows_the_content(opened):
    configurator = opened(figure_4(), FULL)
    assert play(configurator, "remove C3").dirty
    assert not play(configurator, "place C3 1.2").dirty
    assert play(configurator, "limit 1 99t").dirty
    assert not configurator.mark_saved().dirty
    assert play(configurator, "undo").dirty


def test_restricted_mode_offers_footed_slots_only(opened):
    configurator = opened(figure_4())
    state = play(configurator, "restricted on")
    assert state.verdict("C2", Slot(0, 1)) is Verdict.NOT_OFFERED
    assert (state.verdict("C2", Slot(0, 0)), state.verdict("C1", Slot(0, 0))) == (
        Verdict.VALID,
        Verdict.INVALID,
    )
    assert "nothing to stand on" in configurator.apply("place C2 1.2").message
    assert not state.can_undo


def test_why_answers_and_changes_nothing(opened):
    configurator = opened(figure_4())
    refused = configurator.apply("why C1 1.1")
    assert refused.ok and refused.explanation.holds and "plug" in refused.message
    assert configurator.apply("why C1 2.1").explanation.holds is False
    assert configurator.apply("why empty 1.1").explanation.holds
    assert (configurator.recording, configurator.state.can_undo) == ([], False)
    configurator.apply("place C2 2.2")
    assert configurator.apply("why C1").explanation.holds


def test_a_script_carries_the_options_that_it_needs(opened):
    problem = figure_4()
    relaxed = replace(problem, rules=replace(problem.rules, relaxed=frozenset({"reefer"})))
    configurator = opened(Location("1", relaxed, FULL), empty=True)
    final = play(configurator, "place C1 1.1", "fill")
    assert play(opened(problem, FULL), *configurator.script().splitlines()).placed == final.placed
