"""Getting to a container or a slot quickly."""

from __future__ import annotations

from engines.errors import InputError
from engines.problem import Slot, overlapping
from engines.problem.naming import parse_position, slot_label
from stowtui.ui.stowing.cursor import next_open_slot
from stowtui.ui.stowing.station import Station
from stowtui.ui.views.menu import Entry, Menu
from stowtui.ui.views.prompt import Completions, Prompt
from stowtui.ui.wording import describe


def take_next(station: Station, step: int) -> None:
    waiting = station.cargo.to_place
    position = next(
        (n for n, row in enumerate(waiting) if station.hand in row.members), -1 if step > 0 else 0
    )
    station.take(waiting[(position + step) % len(waiting)].members[0])


def next_slot(station: Station, backwards: bool) -> None:
    station.in_list = False
    if slot := next_open_slot(station.scene, station.target, backwards):
        station.go(slot)
    else:
        station.say("No slot is known to be valid for it.")


async def go_to(station: Station) -> None:
    problem = station.state.problem

    def read(text: str) -> Slot:
        slot = parse_position(problem, text)
        if not any(map(problem.has_slot, overlapping(slot))):
            raise InputError(f"this location has no slot {text}")
        return slot

    def complete(text: str) -> Completions:
        labels = (slot_label(problem, slot) for slot in problem.slots)
        return Completions(0, [label for label in labels if text and label.startswith(text.upper())])

    example = slot_label(problem, station.here)
    advice = f"Such as {example}" + f" or {station.here}" * (example != str(station.here)) + "."
    if slot := await Prompt(station.desk, "Go to slot", advice, complete=complete).run(read):
        station.in_list = False
        station.go(slot)


async def find(station: Station) -> None:
    problem, placed = station.state.problem, station.state.placed
    entries = [
        Entry(
            describe(problem, name), name, slot_label(problem, placed[name]) if name in placed else "to place"
        )
        for name in problem.by_id
    ]
    name = await Menu(station.desk, "Find a container", entries, search=True).run()
    if name and (name in placed or not station.analyst.moving):
        station.show_container(name)


async def filter_list(station: Station) -> None:
    advice = "Any of: a port or its letter, 20, 40, HC, reefer, locked, part of a number."
    text = await Prompt(station.desk, "Filter", advice, station.cargo.filter).run(str)
    if text is not None:
        set_filter(station, text)


def set_filter(station: Station, text: str) -> None:
    station.cargo.filter = text
    _relist(station)


def sort_list(station: Station) -> None:
    station.cargo.next_order()
    station.say(f"The list is in order of {station.cargo.order}.")
    _relist(station)


def _relist(station: Station) -> None:
    station.cargo.selected = 0
    station.cargo.rebuild(station.state)
    if station.cargo.to_place:
        station.take(station.cargo.to_place[0].members[0])
