from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from engines.problem import HULL, Address, Cell, Container, Hazard, Part, Problem, Rules, Slot, Stack
from engines.problem.generator import generate
from stowtui.document import Document, Location
from stowtui.printout import make_printout, render_html, render_svg, render_text
from tests.support.tiny import TONNE, tiny_problem

SVG = "{http://www.w3.org/2000/svg}"
STACKS = (
    Stack((Cell(fore=False, forty=False), Cell(), Cell(aft_plug=True)), 60 * TONNE, 8000),
    Stack((HULL, Cell(), Cell())),
    Stack((Cell(), Cell(), Cell()), 20 * TONNE, 8000),
)
CARGO = (
    Container("ONE", 20, 2591, 8 * TONNE, 1, hazards=(Hazard(),)),
    Container("TWO", 40, 2896, 24_600_000, 0, reefer=True),
    Container("LATE", 40, 2591, TONNE, 0),
)
PLAN = {"ONE": Slot(0, 0, Part.AFT), "TWO": Slot(2, 0)}
PROBLEM = Problem(STACKS, CARGO, ("RTM", "HAM"), {"ONE": PLAN["ONE"]}, frozenset({Slot(1, 2)}))
LOCATION = Location("14", PROBLEM, PLAN, frozenset({Slot(2, 2)}), "Bay 14")


def printout(*locations, **document):
    return make_printout(Document(Path("ship.toml"), "native", locations, 0, **document), locations)


def svg_texts(markup):
    return [element.text for element in ElementTree.fromstring(markup).iter(f"{SVG}text")]


class ParsedPage(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_the_text_tells_every_state_by_a_sign():
    assert render_text(printout(LOCATION)) == Path(__file__).with_name("bay.txt").read_text()


def test_iso_numbers_label_rows_tiers_and_slots():
    stacks = tuple(
        replace(stack, address=Address((13, 15, 14), row, (2, 4, 6)))
        for row, stack in zip((2, 0, 1), STACKS, strict=True)
    )
    text = render_text(printout(replace(LOCATION, problem=replace(PROBLEM, stacks=stacks))))
    assert all(part in text for part in ("row 00", "06 |", "0150202  ONE", "0140102  TWO"))


def test_the_list_gives_the_true_length():
    problem = replace(PROBLEM, containers=(*CARGO[:2], replace(CARGO[2], other_length=45)))
    assert "none  LATE       45'" in render_text(printout(replace(LOCATION, problem=problem)))


def test_wide_locations_go_on_in_bands():
    problem, plan = generate(300, 280, 20, seed=0, varied=True)
    wide = printout(Location("1", problem, plan))
    text = render_text(wide, width=60, containers=False)
    assert max(map(len, text.splitlines())) <= 60
    assert text.count("stack ") == len(problem.stacks)
    assert text.isascii()
    drawing = ElementTree.fromstring(render_svg(wide))
    assert set(plan) <= set(svg_texts(render_svg(wide)))
    for axis, size in (("x", "width"), ("y", "height")):
        assert max(float(e.get(axis, 0)) for e in drawing) < float(drawing.get(size))


def test_a_drawing_has_the_same_facts_without_colour():
    texts = svg_texts(render_svg(printout(LOCATION)))
    assert {"ONE", "B HAM", "8.0t %=", "24.6t h*!", "/", "o", "_*", "#", "Breaches"} <= set(texts)


def test_what_is_not_checked_is_said():
    problem = replace(PROBLEM, rules=Rules(frozenset({"even"}), max_overstows=2))
    location = replace(LOCATION, problem=problem, notes=("Plugs are assumed.",))
    text = render_text(printout(location, rotation_guessed=True, warnings=("An odd record.",)))
    expected = "guessed", "An odd record", "Plugs are assumed", "switched off: even", "Overstows allowed: 2"
    assert all(part in text for part in expected)


def test_a_vessel_has_a_section_for_each_location():
    page = ParsedPage(render_html(printout(LOCATION, replace(LOCATION, name="18", title="Bay 18"))))
    assert [page.tags.count(tag) for tag in ("section", "svg", "table", "a")] == [2, 2, 2, 2]


@pytest.mark.parametrize("name", ["<b>&amp;\"'", "]]></text>", "[red]港é"])
def test_the_files_own_words_stay_text(name):
    raw = f"{name}\x1b\x00\uffff"
    cargo = (replace(CARGO[1], id=raw, remark=raw),)
    location = Location("1", Problem(STACKS, cargo, (raw,)), {raw: Slot(2, 0)}, title=raw, notes=(raw,))
    odd = printout(location, location, title=raw, warnings=(raw,))
    shown = f"{name}\ufffd\ufffd\ufffd"
    page = ParsedPage(render_html(odd))
    assert shown in svg_texts(render_svg(odd))
    assert shown in page.texts
    assert "b" not in page.tags
    assert all(c.isprintable() or c == "\n" for c in render_text(odd) + render_html(odd))


def test_broken_plans_are_printed_with_every_container():
    for seed in range(40):
        problem = tiny_problem(seed)
        slots = [Slot(seed * n % 4, n % 3 + 9 * (n == 4), Part((seed + n) % 3)) for n in range(9)]
        plan = {c.id: slot for c, slot in zip(problem.containers, slots[: seed % 9], strict=False)}
        broken = printout(Location("1", problem, plan))
        grid = [line for line in render_text(broken, width=200).splitlines() if line.endswith("|")]
        assert len({len(line) for line in grid}) == 1
        assert set(problem.by_id) <= set(ParsedPage(render_html(broken)).texts)


def test_a_profiles_limits_stand_under_the_loads_that_they_bound():
    stack = Stack((Cell(), Cell()), limits_20=(50 * TONNE, 60 * TONNE), limit_40=70 * TONNE)
    plan = {"ONE": Slot(0, 0, Part.AFT), "TWO": Slot(0, 1)}
    text = render_text(printout(Location("1", Problem((stack,), CARGO[:2], ("RTM", "HAM")), plan)))
    totals = "weight t 32.6 20' load t 0.0:8.0 20' lim t 50.0:60.0 40' load t 28.6 40' lim t 70.0"
    assert totals in " ".join(text.split())
