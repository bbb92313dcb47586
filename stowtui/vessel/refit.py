"""Gives an open document the stacks of a profile or of earlier voyages, and keeps its edits."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import replace

from engines.errors import InputError
from engines.problem import COLUMNS, Address, Cell, Part, Slot, Stack
from engines.ship import Ship, ShipRules, as_opened
from stowtui.document import Document, Location
from stowtui.vessel.assembly import LoadedShip
from stowtui.vessel.default_limits import default_tier_caps, limited
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.knowledge import ShipKnowledge
from stowtui.vessel.locations import NO_PROFILE, NOT_IN_PROFILE, with_locks
from stowtui.vessel.opening import with_limits, with_rules
from stowtui.vessel.positions import Position
from stowtui.vessel.profile import Profile, RowSlot
from stowtui.vessel.records import CargoRecord

_StackKey = tuple[bool, int, int]
"""Whether on deck, the 40' bay and the row."""


def refit(document: Document, knowledge: ShipKnowledge) -> Document:
    """The locations are divided anew, so their names and stack numbers change. Positions do not."""
    current, opened = document.locations, document.source.opened or document.locations
    if not current or not all(stack.address for at in current for stack in at.problem.stacks):
        raise InputError("a profile needs a plan with bay, row and tier numbers, which this one lacks")
    warnings = FileWarnings()
    earlier = knowledge.earlier_cargo(document.title, warnings)
    profile = knowledge.profile or _profile_of(opened)
    new_opened = _rebuilt(opened, current, deepcopy(profile), earlier, warnings)
    new_current = _rebuilt(current, opened, deepcopy(profile), earlier, FileWarnings())
    then, now = _by_key(opened), _by_key(current)
    new_opened = [_with_edits(new, new, then, then, warnings) for new in new_opened]
    new_current = [
        _with_edits(new, grid, then, now, warnings) for new, grid in zip(new_current, new_opened, strict=True)
    ]
    caps = current[0].problem.rules.tier_caps
    caps = default_tier_caps(new_opened) if caps == default_tier_caps(opened) else caps

    def finished(locations: Iterable[Location]) -> Document:
        return with_limits(with_rules(replace(document, locations=tuple(locations)), tier_caps=caps))

    new_opened = list(finished(new_opened).locations)
    return replace(
        _with_unplaced(finished(new_current), current),
        source=replace(document.source, opened=tuple(new_opened)),
        ship_rules=_ship_rules(document.ship_rules, opened, new_opened),
    ).with_warnings(knowledge.profile.warnings.summary() + warnings.summary())


def _rebuilt(
    cargo: Sequence[Location],
    other: Sequence[Location],
    profile: Profile,
    earlier: list[CargoRecord],
    warnings: FileWarnings,
) -> list[Location]:
    """With the slots of the `other` plan too, so that both get the same locations."""
    records = list(_records(cargo))
    taken = {record.position for record in records}
    plain = (
        record._replace(container=replace(record.container, other_length=None, reefer=False))
        for record in _records(other)
        if record.position not in taken
    )
    bays = [_address(stack).bays for at in cargo for stack in at.problem.stacks[:1]]
    loaded = LoadedShip(profile, records, warnings, earlier=[*earlier, *plain], known_bays=bays)
    return list(loaded.locations(cargo[0].problem.ports, lambda record: record.container))


def _records(locations: Iterable[Location]) -> Iterator[CargoRecord]:
    for location in locations:
        for container in location.problem.containers:
            if slot := location.plan.get(container.id):
                address = _address(location.problem.stacks[slot.stack])
                at = Position(address.bays[slot.part], address.row, address.tiers[slot.tier])
                yield CargoRecord(container, "", str(at), at, container.id in location.problem.locked)


def _profile_of(locations: Iterable[Location]) -> Profile:
    """The slots, centres and lids that are known already. `_with_edits` brings the limits."""
    profile = Profile()
    for location in locations:
        addresses = [_address(stack) for stack in location.problem.stacks]
        section = profile.section(addresses[0].bays, location.on_deck)
        section.compartment = addresses[0].compartment
        if profiled := {NO_PROFILE, NOT_IN_PROFILE}.isdisjoint(location.notes):
            section.lids.append((addresses[0].row, addresses[-1].row))
        for stack, address in zip(location.problem.stacks, addresses, strict=True):
            row, cells = section.row(address.row), list(zip(address.tiers, stack.cells, strict=True))
            row.profiled = profiled
            row.slots = {RowSlot(tier, part) for tier, cell in cells for part in Part if cell.takes(part)}
            row.plugs = {
                RowSlot(tier, half) for tier, cell in cells for half in COLUMNS if cell.has_plug(half)
            }
            row.forty_fives = {tier for tier, cell in cells if cell.forty_five}
            if (centres := address.centres) and not centres.estimated:
                row.lcg, row.tcg = dict(zip(Part, centres.lcg, strict=True)), centres.tcg
                row.vcg = dict(zip(address.tiers, centres.vcg, strict=True))
    return profile


def _address(stack: Stack) -> Address:
    assert stack.address
    return stack.address


def _key(stack: Stack) -> _StackKey:
    return stack.on_deck, _address(stack).bays[Part.FORTY], _address(stack).row


def _by_key(locations: Iterable[Location]) -> dict[_StackKey, tuple[Location, int]]:
    return {_key(stack): (at, number) for at in locations for number, stack in enumerate(at.problem.stacks)}


def _with_edits(
    new: Location,
    grid: Location,
    then: dict[_StackKey, tuple[Location, int]],
    now: dict[_StackKey, tuple[Location, int]],
    warnings: FileWarnings,
) -> Location:
    """The cargo of `new` in the stacks of `grid`, with what the old stacks have `now` and had not `then`."""
    stacks, blocked, olds = list(grid.problem.stacks), set(new.problem.blocked), []
    kept_empty: set[Slot] = set()
    for number, stack in enumerate(stacks):
        if (key := _key(stack)) not in now:
            continue
        (old, index), (first, _) = now[key], then[key]
        olds.append(old)
        stacks[number] = _edited_stack(stack, first.problem.stacks[index], old.problem.stacks[index])
        tiers = _tier_map(old.problem.stacks[index], stack)
        for slots, into in ((old.problem.blocked, blocked), (old.kept_empty, kept_empty)):
            into.update(
                Slot(number, tiers[s.tier], s.part) for s in slots if s.stack == index and s.tier in tiers
            )
        freed = first.problem.blocked - old.problem.blocked
        blocked -= {
            Slot(number, tiers[s.tier], s.part) for s in freed if s.stack == index and s.tier in tiers
        }
    rules = (olds[0] if olds else next(iter(now.values()))[0]).problem.rules
    problem = replace(new.problem, stacks=tuple(stacks), blocked=frozenset(blocked), rules=rules, locked={})
    closed = any(old.closed for old in olds)
    location = replace(new, problem=problem, kept_empty=frozenset(kept_empty), closed=closed)
    return with_locks(location, new.problem.locked, warnings)


def _edited_stack(new: Stack, then: Stack, now: Stack) -> Stack:
    for name in ("weight_limit", "limits_20", "limit_40", "height_limit", "column_heights"):
        if getattr(then, name) != getattr(now, name):
            new = replace(new, **{name: getattr(now, name)})
    if (*new.limits_20, new.limit_40) == (None, None, None):
        new = replace(new, limits_20=now.limits_20, limit_40=now.limit_40)
    if new.height_limits == (None, None):
        new = replace(new, height_limit=now.height_limit, column_heights=now.column_heights)
    cells, tiers = list(new.cells), _tier_map(now, new)
    for old, tier in tiers.items():
        if _plugs(then.cells[old]) != (plugs := _plugs(now.cells[old])):
            cells[tier] = replace(cells[tier], fore_plug=plugs[0], aft_plug=plugs[1])
    excuses = (
        excuse._replace(berths=tuple(berth._replace(tier=tiers[berth.tier]) for berth in excuse.berths))
        for excuse in now.excuses
        if all(berth.tier in tiers for berth in excuse.berths)
    )
    return limited(
        replace(new, cells=tuple(cells), excuses=tuple(excuses)), now.weight_limit, now.height_limit
    )


def _plugs(cell: Cell) -> tuple[bool, bool]:
    return cell.fore_plug, cell.aft_plug


def _tier_map(old: Stack, new: Stack) -> dict[int, int]:
    tiers = _address(new).tiers
    return {index: tiers.index(tier) for index, tier in enumerate(_address(old).tiers) if tier in tiers}


def _with_unplaced(document: Document, old: Iterable[Location]) -> Document:
    """Cargo without a slot stays in its location if that is still there, and otherwise waits."""
    ship = document.ship
    for location in old:
        if cargo := [location.problem.by_id[name] for name in location.unplaced]:
            if location.name in ship.by_name:
                ship = ship.with_locations([ship.by_name[location.name].changed({}, arriving=cargo)])
            else:
                ship = replace(ship, waiting=(*ship.waiting, *cargo))
    return replace(document, locations=ship.locations, waiting=ship.waiting)


def _ship_rules(rules: ShipRules, old: Sequence[Location], new: Sequence[Location]) -> ShipRules:
    """Those of the plan as opened in the new stacks, with the pairs that the user has tolerated since."""
    before, after = (as_opened(Ship(tuple(each), each[0].problem.ports)).rules for each in (old, new))
    return replace(
        rules,
        lifts=rules.lifts - before.lifts | after.lifts,
        conflicts=rules.conflicts - before.conflicts | after.conflicts,
        opened=after.opened,
    )
