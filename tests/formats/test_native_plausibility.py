import pytest

from engines.errors import InputError
from tests.formats.samples import read

PLAN = """\
version = 1
ports = ["NLRTM"]
stacks = [
  { cells = 3, weight_limit_t = 90, height_limit_m = 8.7 },
  { cells = 2 },
]
containers = [{ id = "A", type = "40HC", weight_kg = 18250, slot = "" }]
"""


@pytest.mark.parametrize(
    ("right", "wrong", "warning"),
    [
        ("weight_kg", "weight_t", "above 100 t: A"),
        ("18250", "18.25", "below 100 kg"),
        ("= 90", "= 90000", "look like kilograms"),
        ("8.7", "870", "look like centimetres"),
        ('"A",', '"A", height_m = 9.6,', "look like feet"),
        ('"A",', '"A", length = 20,', "'length' counts: A"),
    ],
)
def test_a_likely_slip_gets_a_warning(tmp_path, right, wrong, warning):
    assert read(tmp_path, PLAN).warnings == ()
    (given,) = read(tmp_path, PLAN.replace(right, wrong)).warnings
    assert warning in given


@pytest.mark.parametrize(
    ("right", "wrong", "hint"),
    [
        ('"40HC"', "40HC", "needs quotes"),
        ("= 90", "= 90t", "no unit"),
        ("18250", "18,250", "thousands separator"),
        ("8.7 },", "8.7 }", "is a comma"),
        ("2 },", "2, },", "no comma before"),
        ("3, ", "3,\n", "one line"),
    ],
)
def test_broken_syntax_gets_a_hint(tmp_path, right, wrong, hint):
    with pytest.raises(InputError, match=f"line [0-9].*{hint}"):
        read(tmp_path, PLAN.replace(right, wrong))
