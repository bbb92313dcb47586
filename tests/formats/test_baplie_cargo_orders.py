from pathlib import Path

import pytest

from engines.errors import InputError
from engines.problem import Hazard
from stowtui.formats import ReadOptions, read_document
from stowtui.formats.baplie.cargo_orders import read_cargo_message
from tests.formats.samples import TONNE, box, entries, read
from tests.support.shared_data import DATA, needs_data

CASES = Path(__file__).resolve().parents[1] / "cases"
REEFER = "EQD+CN+A+45R1:102:5++2+5'LOC+11+NLRTM:139:6'MEA+AAE+G+KGM:9000'MEA+AAE+VGM+KGM:9100'TMP+2+-18:CEL'"
PAINT = "EQD+CN+B+22G1'LOC+147+0010102'LOC+11+DEHAM'MEA+AAE+G+KGM:7000'DGS+IMD+3+1263'MEA+AAE+G+KGM:50'"


def framed(kind, body):
    return f"UNH+1+{kind}:D:95B:UN'{body}UNT+{body.count(chr(39)) + 2}+1'"


def coprar(*units, order="45", function="9"):
    return framed("COPRAR", f"BGM+{order}+1+{function}'LOC+9+ESALG'{''.join(units)}CNT+16:{len(units)}'")


def movins(*parts):
    return framed("MOVINS", "BGM++1+9'LOC+5+ESALG'" + "".join(parts))


def listed(text):
    plan = read_cargo_message(text.encode())
    return [record.container.id for record in plan.records], plan.warnings.summary()


@pytest.mark.parametrize("order", ["45", "121"])
def test_a_load_order(order):
    plan = read_cargo_message(coprar(REEFER, PAINT, order=order).encode())
    a, b = (record.container for record in plan.records)
    assert [(r.port, r.written_position) for r in plan.records] == [("NLRTM", ""), ("DEHAM", "0010102")]
    assert (a.weight, a.vgm, a.set_point, a.load_port, a.full) == (9_100_000, True, (-18, "C"), "ESALG", True)
    assert (b.length, b.weight, b.vgm, b.hazards) == (20, 7 * TONNE, False, (Hazard("3", "1263"),))
    assert plan.warnings.summary() == ()


def test_an_order_for_several_empties():
    plan = read_cargo_message(coprar("EQD+CN++22G1+++4'EQN+3'LOC+11+DEHAM'MEA+AAE+G+KGM:2200'").encode())
    assert [(r.container.weight, r.container.special) for r in plan.records] == [(2_200_000, "")] * 3


def test_several_orders_in_one_file():
    text = coprar(REEFER) + coprar(REEFER, order="43") + coprar(PAINT)
    assert listed(text) == (["A", "B"], ("Only the cargo to load is read, and not 1 discharge order",))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (coprar(REEFER, order="43"), "COPRAR has no cargo to load, only 1 discharge order"),
        (coprar(REEFER, order="118"), "discharge order"),
        (coprar(REEFER, function="3"), "only 1 delete message"),
        (movins("HAN+DIS'", box("0020102", "A")), "MOVINS has no cargo to load, only 1 discharge position"),
        (framed("CODECO", "BGM+34'"), "'CODECO', not a BAPLIE, COPRAR or MOVINS"),
        (coprar(REEFER)[:-12], "cut short"),
        (coprar("EQD+CN++22G1'EQN+999999999'"), "more containers than the limit"),
    ],
)
def test_what_is_not_cargo_to_load_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read_cargo_message(text.encode())


def test_only_the_load_part_of_a_movins():
    a, b, c, d, e, f = (box(f"00201{2 * tier:02d}", name) for tier, name in enumerate("ABCDEF", 1))
    text = movins("HAN+DIS'", a, "HAN+SHI'HAN+LOA'", b, c, "HAN+RES'", d, "HAN+QQQ'", e, "HAN+LOA'", f)
    named = "1 discharge position, 1 restow position, 1 'QQQ' position"
    assert listed(text) == (["B", "C", "F"], (f"Only the cargo to load is read, and not {named}",))
    assert not any(record.container.special for record in read_cargo_message(text.encode()).records)


def test_an_order_opened_as_a_ship_points_to_the_option(tmp_path):
    with pytest.raises(InputError, match="give it with --cargo"):
        read(tmp_path, coprar(REEFER))


def test_a_baplie_without_positions_is_cargo_to_place():
    document = read_document(CASES / "hold.toml", ReadOptions(cargo=CASES / "loadlist.edi"))
    waiting = {
        name: entry.container.weight for name, entry in entries(document).items() if not entry.position
    }
    assert waiting == {"QZXU0001010": 15 * TONNE, "QZXU0001026": 15 * TONNE}


@needs_data
def test_real_orders():
    order = read_cargo_message((DATA / "loadlists" / "coprar_d95b.edi").read_bytes())
    assert [(r.container.weight, r.port, r.container.load_port) for r in order.records] == [
        (11_740_000, "INNSA", "AEJEA")
    ] * 2
    assert "CNT counts '5' containers, but the message has 2" in order.warnings.summary()
    plan = read_cargo_message((DATA / "loadlists" / "movins_del_monte_rose.edi").read_bytes())
    assert (len(plan.records), all(r.position and r.port for r in plan.records)) == (449, True)
