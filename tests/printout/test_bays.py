"""A ship is printed bay by bay, with deck, lids and hold together."""

from pathlib import Path

import pytest

from engines.problem import Slot
from engines.ship import Spot
from stowtui.cli.options import Reading
from stowtui.formats import read_document
from stowtui.printout import locations_to_print, make_printout, render_html, render_svg, render_text
from stowtui.printout.svg import drawings
from stowtui.vessel.differences import compare
from stowtui.vessel.manifest import manifest
from tests.printout.test_printout import ParsedPage, svg_texts
from tests.support.small_ship import small_ship


@pytest.fixture(scope="module")
def ship():
    return Reading().read(Path("ship"))


def test_the_deck_stands_on_its_lids_above_the_hold():
    before = small_ship()
    after = before.with_ship(before.ship.after({"DB": Spot("D02-1", Slot(0, 1))}))
    printout = make_printout(after, after.locations, compare(before, after).differences)
    text = render_text(printout, containers=False)
    assert [sheet.title for sheet in printout.sheets] == ["Bay 02", "Bay 14"]
    assert (
        """
           row 02  row 01
         +-------+-------+
      84 | C10e! |   _   |
      82 |  A10! |   _   |
    lids +=D02-1=+=D02-2=+
      06 |   _   |   _   |
      04 |  A10  |   _   |
      02 |  B10  |  C10  |
"""
        in text
    )
    assert "lid: 1 container on D02-1 (DB)" in text and "DB: 0020182 to 0020284" in text
    assert "OX in 0140182: class 5.1" in text and "a screening by class, not a clearance" in text


def test_every_container_is_drawn_once_and_marked(ship):
    printout = make_printout(ship, ship.locations)
    texts = svg_texts(render_svg(printout))
    assert all(texts.count(entry.container.id) == 1 for entry in manifest(ship))
    marks = {row[1]: row[-1] for sheet in printout.sheets for row in sheet.containers}
    for box, *_ in manifest(ship):
        assert [sign in marks[box.id] for sign in "}*%"] == [box.feet == 45, box.reefer, bool(box.hazards)]
    assert ParsedPage(render_html(printout)).tags.count("figure") == 9
    assert max(map(len, render_text(printout).splitlines())) <= 80


@pytest.mark.parametrize(
    ("name", "printed"),
    [("14-1", "14-1 D14-1"), ("D14-2", "14-2 D14-2"), ("14", "14-1 14-2 D14-1 D14-2")],
)
def test_a_part_comes_with_what_is_across_its_lid(ship, name, printed):
    assert [location.name for location in locations_to_print(ship, name)] == printed.split()


def test_a_wide_bay_is_drawn_as_its_fore_and_its_aft_half(tmp_path):
    rows = [f"F{row},002{row:02d}02,40DV,9t,A" for row in range(1, 12)]
    rows += ["FORE,0011202,20DV,9t,A", "AFT,0031202,20DV,9t,A"]
    (path := tmp_path / "wide.csv").write_text("\n".join(["Container,Position,Type,Weight,POD", *rows]))
    document = read_document(path)
    (sheet,) = make_printout(document, document.locations).sheets
    (first, fore), (second, aft) = ((caption, set(svg_texts(svg))) for caption, svg in drawings(sheet))
    assert "bay 01" in first and {"FORE", "F1", "F11"} <= fore - aft
    assert "bay 03" in second and "AFT" in aft - fore
