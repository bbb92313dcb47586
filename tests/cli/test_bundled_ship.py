from pathlib import Path

import pytest

from stowtui.cli.options import Reading
from stowtui.examples import example_path
from tests.support.baplie_validator import faults
from tests.tools.make_ship import files


def test_the_bundled_files_are_what_the_generator_makes():
    assert {name: example_path(name).read_text() for name in files()} == files()


@pytest.mark.parametrize("name", ["ship.edi", "ship-final.edi"])
def test_its_messages_conform(name):
    assert faults(example_path(name).read_bytes()) == []


def test_it_opens_without_a_warning_and_has_every_kind_of_cargo():
    document = Reading().read(Path("ship"))
    assert document.warnings == ()
    cargo = [c for location in document.locations for c in location.problem.containers]
    assert {c.feet for c in cargo} == {20, 40, 45} and {c.full for c in cargo} == {True, False}
    assert any(c.reefer for c in cargo) and any(c.overhang.top for c in cargo)
    assert len({hazard.imdg_class for c in cargo for hazard in c.hazards}) > 4
    breaches = [breach.rule for location in document.locations for breach in location.breaches]
    assert sorted(breaches) == ["overstow", "weight"]
    assert len(document.ship_rules.lifts) == 3 and not document.ship_rules.conflicts
