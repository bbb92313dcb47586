import random
from dataclasses import replace
from pathlib import Path

import pytest

from engines.problem import Slot
from engines.ship import Spot
from stowtui.cli.options import Reading
from stowtui.printout import make_work_order, order_csv, order_html, order_text, write_order
from stowtui.printout.work_order import Stage
from stowtui.vessel.manifest import manifest
from stowtui.vessel.positions import parse_iso
from tests.printout.test_printout import ParsedPage
from tests.support.small_ship import small_ship

SHIP = small_ship()


def moved(document, **targets):
    return document.with_ship(document.ship.after(targets))


def test_a_restow_is_taken_off_with_what_is_on_board_above_it_and_loaded_again():
    after = moved(SHIP, A1=Spot("14", Slot(0, 1)), A2=Spot("02-1", Slot(0, 0)))
    order = make_work_order(SHIP, after)
    assert [(task.stage, task.place, *task.row[:3], task.row[4]) for task in order.tasks] == [
        (Stage.TAKE_OFF, "Bay 02, deck", "DA", "0020282", "quay", "RESTOW, in the way"),
        (Stage.TAKE_OFF, "Bay 02, hold", "A1", "0020202", "quay", "RESTOW to 0140204"),
        (Stage.LOAD, "Bay 02, hold", "A2", "0020204", "0020202", ""),
        (Stage.LOAD, "Bay 02, deck", "DA", "quay", "0020282", "RESTOW, put back"),
        (Stage.LOAD, "Bay 14, hold", "A1", "quay", "0140204", "RESTOW from 0020202"),
    ]
    assert order.summary == "2 containers: 2 moved. 2 restows, of which 1 only in the way."
    assert order_csv(order) == "container,from,to,note\nA2,0020204,0020202,\nA1,0020202,0140204,restow\n"


def test_without_a_port_it_says_that_restows_are_not_marked():
    nowhere = replace(SHIP, this_port="")
    text = order_text(make_work_order(nowhere, moved(nowhere, A1=Spot("14", Slot(0, 1)))))
    assert "Restows are not marked" in text and "RESTOW" not in text


def test_cancelled_cargo_is_struck_out_or_taken_off_and_new_cargo_is_loaded():
    lifted = SHIP.ship.after({}, ["DA", "DB"])
    fewer = SHIP.with_ship(replace(lifted, waiting=()))
    tasks = [(task.stage, task.row[0], task.row[4]) for task in make_work_order(SHIP, fewer).tasks]
    assert tasks == [(Stage.STRIKE, "DB", "cancelled"), (Stage.TAKE_OFF, "DA", "cancelled")]
    tasks = [(task.stage, task.row[0], task.row[4]) for task in make_work_order(fewer, SHIP).tasks]
    assert tasks == [(Stage.LOAD, "DA", "added"), (Stage.LOAD, "DB", "added")]


def test_the_order_can_be_followed_and_leads_to_the_new_plan():
    """With everything on board, no lift or landing may have a box over it, on deck or below."""
    before = replace(Reading().read(Path("ship")), this_port="ELSEWHERE")
    lid_rows = {
        (hold.bay, stack.address.row): {
            s.address.row for deck in before.ship.across_lid(hold) for s in deck.problem.stacks
        }
        for hold in before.locations
        for stack in hold.problem.stacks
        if not hold.on_deck
    }

    def covers(upper, lower):
        if lower.on_deck == upper.on_deck:
            return abs(upper.bay - lower.bay) < 2 and upper.row == lower.row and upper.tier >= lower.tier
        same_bay = upper.bay // 4 == lower.bay // 4
        return upper.on_deck and same_bay and upper.row in lid_rows[lower.bay // 4 * 4 + 2, lower.row]

    for seed in range(6):
        cargo = [
            entry.container for entry in manifest(before) if entry.container.length == (20, 40)[seed % 2]
        ]
        names = [container.id for container in random.Random(seed).sample(cargo, 5)]
        after = moved(
            before, **{a: before.ship.spot_of(b) for a, b in zip(names, names[1:] + names, strict=False)}
        )
        aboard = {entry.container.id: parse_iso(entry.position) for entry in manifest(before)}
        for task in make_work_order(before, after).tasks:
            name, origin, target, *_ = task.row
            at = aboard.pop(name) if task.stage is Stage.TAKE_OFF else parse_iso(target)
            assert str(at) == (origin if task.stage is Stage.TAKE_OFF else target)
            assert not any(covers(other, at) for other in aboard.values())
            if task.stage is Stage.LOAD:
                assert aboard.setdefault(name, at) is at
        assert aboard == {entry.container.id: parse_iso(entry.position) for entry in manifest(after)}


def test_the_html_has_the_tasks_and_the_plans_of_their_bays():
    page = ParsedPage(order_html(make_work_order(SHIP, moved(SHIP, C1=Spot("14", Slot(1, 1))))))
    assert {"1. Load, from the bottom up", "Bay 14, hold", "0140202", "0140104", "10.0t e"} <= set(page.texts)
    assert page.tags.count("svg") == 1


@pytest.mark.parametrize("suffix", [".txt", ".html", ".csv"])
def test_the_files_own_words_stay_text(tmp_path, suffix):
    odd = "=<b>\x1b[2J"
    late = replace(SHIP.locations[0].problem.containers[0], id=odd, size_type=odd)
    write_order(
        make_work_order(SHIP, replace(SHIP, waiting=(late,), title=odd)), path := tmp_path / f"o{suffix}"
    )
    text = path.read_text(encoding="utf-8-sig")
    assert "\x1b" not in text and "\n=<" not in text
    assert ("=&lt;b&gt;" in text and "<b>" not in text) if suffix == ".html" else "=<b>" in text
