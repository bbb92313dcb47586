"""What a program gets from `import stowtui` alone."""

import pytest

import stowtui


def opened(name, **settings):
    location = stowtui.select_location(stowtui.read_document(stowtui.example_path(name)))
    return stowtui.Configurator(location, stowtui.Settings(seconds=120, **settings))


def test_no_released_name_goes_away():
    released = """Budget Configurator EngineOptions InputError Outcome Reach ReadOptions Settings State Status
        StowError check_plan commands example_path parse_command read_document select_location
        store_location write_document"""
    assert set(released.split()) <= set(stowtui.__all__)
    assert not hasattr(stowtui, "Stowage")


def test_a_plan_is_corrected_with_one_undo_step():
    with opened("figure4", options=stowtui.EngineOptions("sat")) as configurator:
        assert configurator.run("arrange C1=2.1 C2=2.2 C3=1.1").ok
        before = dict(configurator.state.placed)
        reach = {str(slot): mark for slot, mark in configurator.reach("C1").items()}
        assert (reach["1.1"], reach["2.2"]) == (stowtui.Reach.UNREACHABLE, stowtui.Reach.SWAP)
        preview = configurator.preview(stowtui.commands.Move("C1", "2.2"))
        assert (len(preview.moves), preview.minimal, configurator.state.placed) == (2, True, before)
        assert configurator.accept(preview).ok
        assert {change.container for change in configurator.state.changes} == set(before)
        assert not stowtui.check_plan(configurator.state.location.problem, configurator.state.placed)
        assert configurator.run("undo").ok and configurator.state.placed == before


def test_a_refusal_is_an_outcome_and_bad_input_an_error():
    with opened("figure4") as configurator:
        assert configurator.run("place C1 1.1").status is stowtui.Status.REFUSED
        with pytest.raises(stowtui.InputError, match="no container C9"):
            configurator.run("place C9 1.1")
