import pytest

from engines.errors import InputError
from stowtui.amounts import (
    WeightColumn,
    parse_cargo_weight,
    parse_height_limit,
    parse_weight_limit,
    weight_warning,
)
from stowtui.formats.cargo_text import typed_hazards, typed_set_point


def listed(text):
    return WeightColumn("Weight", "").grams(text, "")


@pytest.mark.parametrize("read", [parse_cargo_weight, listed])
@pytest.mark.parametrize(
    ("text", "grams"),
    [
        *(
            (text, 26_900_000)
            for text in ("26.9", "26,9", "26,900", "26.900", "26900", "26.9 tons", "26900KGS")
        ),
        *((text, 950_000) for text in ("0.95", "950kg")),
        *((text, 26_900_000) for text in ("26,900kg", "26.900 kg", "26,900.0kg", "26.900,0")),
        ("950.125kg", 950_125),
        ("10,000lb", 4_535_924),
        ("99.9", 99_900_000),
        ("1000", 1_000_000),
        ("10000 lbs", 4_535_924),
        ("20.0000001t", 20_000_001),
    ],
)
def test_a_weight_means_the_same_typed_and_listed(read, text, grams):
    assert read(text) == grams


@pytest.mark.parametrize("read", [parse_cargo_weight, listed])
@pytest.mark.parametrize("text", ["950", "100", "999,5", "117.500"])
def test_a_bare_weight_that_could_be_either_is_refused(read, text):
    with pytest.raises(InputError, match="tonnes"):
        read(text)


def test_limits_round_down():
    assert (parse_height_limit("5.1795"), parse_height_limit("517,95cm")) == (5179, 5179)
    assert parse_weight_limit("20.0000009") == 20_000_000
    assert parse_weight_limit("250,000kg") == parse_weight_limit("250.000") == 250_000_000
    assert parse_height_limit("12,500mm") == parse_height_limit("12,500") == 12_500
    assert parse_weight_limit("250") == parse_weight_limit("250000") == 250_000_000


def test_an_implausible_weight_has_a_warning():
    weights = (0, 99_000, 2_200_000, 45_000_000, 117_000_000)
    assert [bool(weight_warning(grams)) for grams in weights] == [True, True, False, False, True]


def test_a_typed_set_point_or_class_is_checked():
    assert [str(typed_set_point(text)) for text in ("-18", "+2,5c", "0F")] == ["-18C", "2.5C", "0F"]
    assert [(item.imdg_class, item.subsidiary) for item in typed_hazards("6,1(8)/3")] == [
        ("6.1", ("8",)),
        ("3", ()),
    ]
    for read, texts in (
        (typed_set_point, ("cold", "-180", "")),
        (typed_hazards, ("10", "3.7", "3 x", "?", "")),
    ):
        for text in texts:
            with pytest.raises(InputError):
                read(text)
