"""`update`, `amend` and `load`: many containers in one step, accepted even if it breaks the plan."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from engines.errors import InputError
from engines.problem import Container, Slot, overlapping
from engines.problem.words import counted, some
from engines.ship import Location, Ship, Spot
from engines.ship.segregation import has_unknown_class
from stowtui.amounts import KILOGRAM
from stowtui.configurator import commands
from stowtui.configurator.cargo_facts import Facts, check_writable, corrected, doubts, is_yes
from stowtui.configurator.lookup import find_position
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.ship.builder import ShipBuilder
from stowtui.configurator.ship.lookup import cargo_names, spot_in
from stowtui.configurator.ship.stowing import hazard_warnings
from stowtui.configurator.syntax import keyword
from stowtui.configurator.tolerances import without_departed
from stowtui.formats import load_cargo, read_bytes
from stowtui.formats.cargo_text import hazard_texts
from stowtui.formats.lists.updates import BareList, RowUpdate, read_updates
from stowtui.formats.text import at
from stowtui.vessel import WHOLE_SHIP, select_location
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_number
from stowtui.vessel.locations import with_locks
from stowtui.vessel.sizes import parse_size

_NAMED = 10  # containers in a warning
_DOUBTS_SHOWN = 5
_DIGEST_LENGTH = 16
_YES = {True: "yes", False: "no"}


def update(builder: ShipBuilder, command: commands.Update) -> Outcome:
    path = _located(builder, Path(command.file).expanduser())
    try:
        listed = read_updates(path, cancel=bool(command.cancel and keyword("cancel", command.cancel)))
    except BareList as error:
        raise InputError(
            f"{error}; to cancel them, write `{commands.Update(command.file, 'cancel')}`"
        ) from None
    names = {plain_number(name): name for name in cargo_names(builder.ship)}
    unknown = [row.number for row in listed.updates if row.number not in names]
    if len(unknown) == len(listed.updates):
        raise InputError(f"{path}: the ship has none of its containers: {some(unknown, _NAMED)}")
    known = {names[row.number]: row for row in listed.updates if row.number in names}
    columns = tuple(dict.fromkeys((*builder.document.columns, *listed.columns)))
    with at(path):
        outcome = _apply(
            builder,
            {n: _facts(row) for n, row in known.items()},
            {n: r.place for n, r in known.items()},
            columns,
        )
    skipped = f"{counted(len(unknown), 'number')} not on the ship, and skipped: {some(unknown, 5 * _NAMED)}"
    return outcome.warned(skipped * bool(unknown), *listed.warnings)


def amend(builder: ShipBuilder, command: commands.Amend) -> Outcome:
    return _apply(
        builder,
        {builder.cargo(name): facts for name, facts in command.facts.items()},
        {},
        builder.document.columns,
    )


def load(builder: ShipBuilder, command: commands.Load) -> Outcome:
    path, old = _located(builder, Path(command.file).expanduser()), builder.document
    digest = hashlib.sha256(read_bytes(path)).hexdigest()[:_DIGEST_LENGTH]
    if command.digest not in (None, digest):
        raise InputError(f"{path} has changed since it was loaded")
    document = load_cargo(old, path, builder.scope or WHOLE_SHIP)
    message = f"added {counted(document.container_count - old.container_count, 'container')}"
    outcome = builder.outcome(message, document).warned(*builder.new_warnings(document))
    return replace(outcome, recorded=str(commands.Load(path.resolve(), digest)))


def _located(builder: ShipBuilder, path: Path) -> Path:
    """A relative name is looked for beside the script, in the working folder, and beside the opened file."""
    folders = (builder.settings.script_folder or Path(), Path(), builder.document.path.parent)
    return next((folder / path for folder in folders if (folder / path).exists()), path)


def _facts(row: RowUpdate) -> Facts:
    if row.cancelled:
        return {"cancelled": "yes"}
    facts = {"port": row.port, "position": row.position}
    if row.weight:
        whole, grams = divmod(row.weight, KILOGRAM)
        # With three decimals, kilograms could be taken for thousands.
        facts |= {"weight": f"{whole}.{grams:03d}0kg" if grams else f"{whole}kg", "vgm": "yes" * row.vgm}
    if row.size:
        coded = parse_size(row.size_type or "")
        facts["type"] = row.size_type if coded else None
        if coded is None or coded._replace(refrigerated=False) != row.size._replace(refrigerated=False):
            facts |= {
                "length": str(row.size.feet),
                "height": f"{row.size.height}mm",
                "wide": _YES[row.size.too_wide],
            }
    if row.reefer is False or row.set_point is None:
        facts["reefer"] = None if row.reefer is None else _YES[row.reefer]
    else:
        facts["reefer"] = str(row.set_point)
    if row.hazards is not None:
        classes, numbers = hazard_texts(row.hazards)
        facts |= {"imdg": classes or ("?" if row.hazards else "none"), "un": numbers}
    facts["full"] = None if row.full is None else _YES[row.full]
    return {name: value for name, value in facts.items() if value}


def _apply(
    builder: ShipBuilder,
    rows: Mapping[str, Facts],
    places: Mapping[str, str],
    columns: tuple[tuple[str, str], ...],
) -> Outcome:
    amendment = _Amendment(builder)
    for name, facts in rows.items():
        with at(f"{places[name]}, {name}" if name in places else name):
            amendment.note(name, facts)
    ship = amendment.result()
    changed, cancelled = len(amendment.recorded) - len(amendment.cancelled), len(amendment.cancelled)
    parts = [f"updated {counted(changed, 'container')}"] * bool(changed or not cancelled)
    parts += [f"cancelled {counted(cancelled, 'container')}"] * bool(cancelled)
    parts += [f"{len(rows) - changed - cancelled} unchanged"] * (len(rows) > changed + cancelled)
    document = builder.document.with_ship(ship)
    document = document if columns == document.columns else replace(document, columns=columns)
    outcome = builder.outcome(", ".join(parts), document).warned(*amendment.warnings(ship))
    return replace(outcome, recorded=str(commands.Amend(amendment.recorded)))


class _Amendment:
    """Gathers the changes, so that each location is rebuilt once."""

    def __init__(self, builder: ShipBuilder) -> None:
        self._builder, self._ship = builder, builder.ship
        self._homes = {name: each for each in self._ship.locations for name in each.problem.by_id}
        self._waiting = {container.id: container for container in self._ship.waiting}
        self._ports: set[str] = set()
        self._new: dict[str, Container] = {}
        self._targets: dict[str, Spot] = {}
        self._lifted: dict[str, str] = {}
        """The containers that lose their slots, with why."""
        self._locking: set[str] = set()
        self._doubts: list[str] = []
        self.cancelled: set[str] = set()
        self.recorded: dict[str, Facts] = {}

    def note(self, name: str, facts: Facts) -> None:
        if is_yes(facts.get("cancelled", "no")):
            self.cancelled.add(name)
            self.recorded[name] = {"cancelled": "yes"}
            return
        home, document = self._homes.get(name), self._builder.document
        old = home.problem.by_id[name] if home else self._waiting[name]
        own = Spot(home.name, home.plan[name]) if home and name in home.plan else None
        new = corrected(old, facts, ports := home.problem.ports if home else self._ship.ports)
        if new.port != old.port and ports[new.port] not in self._ports and not self._builder.trusted:
            self._ports.add(ports[new.port])
            check_writable(document, port=ports[new.port])
        spot = self._spot(facts["position"], new, own) if "position" in facts else own
        if spot and spot != own:
            if home and name in home.problem.locked and new.length == old.length:
                raise Rejection(f"{name} is locked, so it cannot go to {facts['position']}: unlock it first")
            self._targets[name] = spot
            facts = {**facts, "position": self._builder.position(spot)}
        elif own and new.length != own.slot.length:
            self._lifted[name], spot = "Of another length, and so without a slot", None
        if new.hazards and new.hazards != old.hazards:
            if spot and "underdeck" not in facts and not self._ship.by_name[spot.location].on_deck:
                new = replace(new, deck_only=old.deck_only)  # the list says that it is below
            if spot:
                self._locking.add(name)
            elif has_unknown_class(new):
                raise InputError("its class is not known, so no slot can be screened for it")
        if new != old or spot != own:
            self._new[name], self.recorded[name] = new, facts
            self._doubts += doubts(new, facts, document)

    def result(self) -> Ship:
        self._displace()
        edits: dict[str, list[str]] = defaultdict(list)
        for name in (*self._new, *self.cancelled):
            if name in self._homes:
                edits[self._homes[name].name].append(name)
        ship = self._ship.with_locations(self._corrected(self._ship.by_name[name]) for name in edits)
        ship = replace(ship, waiting=self._cargo(ship.waiting)).after(self._targets, list(self._lifted))
        homes = {home.name: home for home in (ship.find(name)[1] for name in self._locking) if home}
        ship = ship.with_locations(
            with_locks(home, sorted(self._locking & home.plan.keys()), FileWarnings())
            for home in homes.values()
        )
        return without_departed(self._ship, ship)

    def warnings(self, after: Ship) -> list[str]:
        reasons = {why: [n for n in self._lifted if self._lifted[n] == why] for why in self._lifted.values()}
        reasons["Dangerous goods, and so locked"] = sorted(self._locking)
        more = len(self._doubts) - _DOUBTS_SHOWN
        moves = self._ship.step_to(after, minimal=False).moves if self._targets else ()
        return [
            *self._doubts[:_DOUBTS_SHOWN],
            *[f"and {more} more such"] * (more > 0),
            *(f"{why}: {some(names, _NAMED)}" for why, names in reasons.items() if names),
            *hazard_warnings(after, moves),
        ]

    def _spot(self, text: str, container: Container, own: Spot | None) -> Spot:
        builder, ship = self._builder, self._ship
        if builder.scope and text.count(".") == 1 and ":" not in text:  # counted in the open location
            area = select_location(builder.document, builder.scope)
            spot = spot_in(ship, builder.scope, find_position(area.problem, text))
        else:
            spot = builder.spot(text)
        location = ship.by_name[spot.location]
        if spot.slot.length != container.length or not location.problem.has_slot(spot.slot):
            if spot == own and container.length == ship.find(container.id)[0].length:
                return spot
            raise InputError(f"{text} is no slot for a {container.feet}' container")
        if spot != own:
            builder.require_open(filter(None, (location, self._homes.get(container.id))))
        return spot

    def _displace(self) -> None:
        """Whatever stands where the list puts another is left without a slot."""
        claimed: dict[tuple[str, Slot], str] = {}
        for name, (location, slot) in self._targets.items():
            if other := claimed.get((location, slot)):
                where = self._builder.position(Spot(location, slot))
                raise Rejection(f"{other} and {name} cannot both go to {where}")
            claimed |= {(location, each): name for each in overlapping(slot)}
        leaving = self._targets.keys() | self.cancelled | self._lifted.keys()
        for home in map(self._ship.by_name.__getitem__, dict.fromkeys(name for name, _ in claimed)):
            for name, slot in home.plan.items():
                if name not in leaving and (newcomer := claimed.get((home.name, slot))):
                    if name in home.problem.locked:
                        where = self._builder.position(Spot(home.name, slot))
                        raise Rejection(f"{newcomer} cannot go to {where}: {name} is locked there")
                    self._lifted[name] = "Without a slot, since another container has taken it"

    def _corrected(self, old: Location) -> Location:
        def stays(name: str) -> bool:
            return name not in self.cancelled and name not in self._targets and name not in self._lifted

        locked = {name: slot for name, slot in old.problem.locked.items() if stays(name)}
        problem = replace(old.problem, containers=self._cargo(old.problem.containers), locked=locked)
        return replace(
            old, problem=problem, plan={name: slot for name, slot in old.plan.items() if stays(name)}
        )

    def _cargo(self, containers: tuple[Container, ...]) -> tuple[Container, ...]:
        return tuple(self._new.get(c.id, c) for c in containers if c.id not in self.cancelled)
