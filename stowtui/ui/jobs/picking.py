"""The lists from which a job takes a container, a plug or a port. Each gives None if it is cancelled."""

from collections import Counter
from collections.abc import Iterator

from engines.errors import InputError
from engines.problem import Container, Part
from engines.problem.words import counted
from engines.ship import Ship, Spot
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.wording import describe_container


def cargo_of(ship: Ship) -> Iterator[tuple[Container, Spot | None]]:
    yield from ((container, None) for container in ship.waiting)
    for location in ship.locations:
        for container in location.problem.containers:
            slot = location.plan.get(container.id)
            yield container, None if slot is None else Spot(location.name, slot)


async def ask_container(title: str, ship: Ship, first: str | None, *, but: str = "") -> str | None:
    """By part of its number or of its slot. `first` is on top until something is typed."""
    items = [
        MenuItem(_label(ship, container, spot), container.id)
        for container, spot in cargo_of(ship)
        if container.id != but
    ]
    if not items:
        raise InputError("the plan has no container for that")
    items.sort(key=lambda item: item.value != first)
    return await Menu(f"{title}: type part of its number or slot", items, search=True).ask()


async def ask_plug(ship: Ship, here: Spot | None) -> Spot | None:
    """Those of the live reefers come first."""
    items = [
        MenuItem(_label(ship, container, spot), spot)
        for container, spot in cargo_of(ship)
        if spot and container.reefer and ship.by_name[spot.location].problem.has_plug(spot.slot)
    ]
    in_use = {item.value for item in items}
    spare = (
        Spot(location.name, slot)
        for location in ship.locations
        for slot in location.problem.slots
        if location.problem.has_plug(slot)
    )
    items += [
        MenuItem(
            f"{ship.label(spot)}  a plug, for a {40 if spot.slot.part is Part.FORTY else 20}' slot", spot
        )
        for spot in spare
        if spot not in in_use
    ]
    if not items:
        raise InputError("no working plug is known on this ship")
    items.sort(key=lambda item: item.value != here)
    return await Menu("Dead plug: type part of the reefer's number or slot", items, search=True).ask()


async def ask_call(title: str, ship: Ship) -> str | None:
    counts = Counter(container.port for container, _ in cargo_of(ship))
    items = [MenuItem(port, port, counted(counts[call], "container")) for call, port in enumerate(ship.ports)]
    return await Menu(title, items, search=True).ask()


def _label(ship: Ship, container: Container, spot: Spot | None) -> str:
    return f"{describe_container(container, ship.ports)}, {f'in {ship.label(spot)}' if spot else 'no slot'}"
