"""The lists from which one goes somewhere on the ship. Each gives None if it is cancelled."""

from engines.errors import InputError
from engines.problem import overlapping
from engines.ship import Finding, Ship, Spot
from stowtui.document import Document
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.prompt import Prompt
from stowtui.ui.ship import captions
from stowtui.ui.ship.inspection import Inspection
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.wording import describe_container
from stowtui.workspace import Workspace

_BEST_LISTED = 200


async def ask_container(document: Document) -> str | None:
    ship, source = document.ship, document.source
    cargo = [
        (
            container,
            ship.label(Spot(each.name, each.plan[container.id])) if container.id in each.plan else "to place",
        )
        for each in ship.locations
        for container in each.problem.containers
    ]
    items = [
        MenuItem(describe_container(container, ship.ports), container.id, position)
        for container, position in (*((container, "to place") for container in ship.waiting), *cargo)
    ]
    items += [MenuItem(describe_container(c, source.ports), c.id, "not stowed") for c, _ in source.aside]
    return await Menu("Find a container", items, search=True).ask()


async def ask_spot(workspace: Workspace, example: str) -> Spot | None:
    def read(text: str) -> Spot:
        ship = workspace.ship
        bay = next(
            (
                at
                for at in ship.locations
                if text.isdecimal() and len(text) < 4 and abs(at.bay - int(text)) < 2
            ),
            None,
        )
        if (location := ship.by_name.get(text.upper(), bay)) and location.problem.slots:
            return Spot(location.name, location.problem.slots[0])
        spot = workspace.spot(text)
        if not any(map(ship.by_name[spot.location].problem.has_slot, overlapping(spot.slot))):
            raise InputError(f"the ship has no slot {text}")
        return spot

    return await Prompt("Go to", read, f"A bay, a location, or a slot such as {example}.").ask()


async def ask_breach(inspection: Inspection) -> Finding | None:
    def item(finding: Finding) -> MenuItem[Finding]:
        breach, where = finding.breach, "".join(finding.locations[:1]) or "ship"
        label = f"{where:<5} {'tolerated ' * breach.tolerated}{breach.rule}: {breach.message}"
        return MenuItem(label, finding, detail=captions.breach_text(finding))

    tolerated = len(inspection.findings) - inspection.faults
    title = f"Breaches: {inspection.faults}" + f", and {tolerated} tolerated" * bool(tolerated)
    return await Menu(
        f"{title}. Choose one to go there", list(map(item, inspection.findings)), search=True
    ).ask()


async def ask_best(marks: MarkedShip) -> Spot | None:
    assert marks.carry is not None
    best = enumerate(marks.carry.best[:_BEST_LISTED], 1)
    items = [MenuItem(f"{rank:>3}  {captions.of_choice(marks, spot)}", spot) for rank, spot in best]
    return await Menu(f"The best slots for {marks.carry.name}", items).ask()


def spot_of_breach(ship: Ship, finding: Finding) -> Spot | None:
    location = ship.by_name[finding.locations[0]] if finding.locations else None
    slots = (*finding.breach.slots, *location.problem.slots) if location else ()
    return Spot(location.name, slots[0]) if location and slots else None
