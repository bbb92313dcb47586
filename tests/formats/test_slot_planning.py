import pytest

from engines.errors import InputError
from engines.problem import HULL, Cell, Container, Part, Slot
from stowtui.formats import read_document
from stowtui.vessel import select_location
from tests.formats.samples import INSTANCES, SLOT_PLANNING, breaches, example, read, saved


def test_every_field_is_read_exactly(tmp_path):
    location = select_location(read(tmp_path, SLOT_PLANNING))
    problem = location.problem
    assert (location.name, problem.ports) == ("5", ("3", "7"))
    assert problem.containers[:2] == (
        Container("C1", 20, 2590, 17_840_110, 1, imo_category="4"),
        Container("C2", 40, 2900, 4_000_000, 0, True),
    )
    assert problem.locked == {"C3": Slot(0, 0, Part.AFT)}
    assert location.plan == {"C1": Slot(0, 0, Part.FORE), "C2": Slot(0, 1), "C3": Slot(0, 0, Part.AFT)}
    assert problem.stacks[1].cells == (HULL, Cell(forty=False, fore_plug=True))
    assert (problem.stacks[0].weight_limit, problem.stacks[0].height_limit) == (60_000_000, 5690)


def test_it_is_written_without_loss(tmp_path):
    document = read(tmp_path, SLOT_PLANNING)
    data, warnings = saved(tmp_path, document, "out.txt")
    assert (read(tmp_path, data).locations, warnings) == (document.locations, "")


def test_stacks_without_limits_get_ones_that_cannot_bind(tmp_path):
    data, warnings = saved(tmp_path, read_document(INSTANCES / "figure4.toml"), "out.txt")
    document = read(tmp_path, data)
    assert select_location(document).problem.stacks[0].weight_limit == 60_000_000
    assert [breach.rule for breach in breaches(document)] == ["slot"]
    assert "does not hold port names" in warnings


def test_a_whole_vessel_does_not_fit(tmp_path):
    with pytest.raises(InputError, match="holds one location, not 7"):
        saved(tmp_path, example(), "out.txt")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("17840.11", "heavy", "line 7: the weight must be a number"),
        ("17840.11", "-5", "line 7: the weight must be a number that is not negative"),
        ("40 3 1", "45 3 1", "line 8: the length must be 20 or 40"),
        ("40 3 1", "40 4 1", "line 8: port 4 is not in #POD"),
        ("2 0 0 0 0 0 0\n", "", "announces 4 lines in #CELLS, but there are 3"),
        ("1 1 1 7500", "2 1 1 7500", "C3 is locked in 2.1A, which is not a 20' slot"),
        (" 1  0", " 9  0", "line 24: the plan names C9"),
        (" 1  0", " 1  1", "C1 is both in"),
        ("#STACKS", "#STAKS", "line 11: section '#STAKS' is not known"),
    ],
)
def test_a_fault_is_named(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, SLOT_PLANNING.replace(old, new))
