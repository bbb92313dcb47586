"""The words around the ship's pictures."""

from collections import Counter
from collections.abc import Sequence

from rich.text import Text

from engines.problem import Container, Part
from engines.problem.naming import tonnes
from engines.problem.words import counted, some
from engines.ship import Balance, Finding, Location, Spot
from engines.ship.segregation import DISCLAIMER
from engines.ship.ship import TONNE_METRE
from stowtui.configurator.ship.edits import breach_count
from stowtui.signs import Sign, port_letter
from stowtui.ui.colours import Colours
from stowtui.ui.keymap import Keymap
from stowtui.ui.legend import port_chip
from stowtui.ui.location.marks import cargo_flags
from stowtui.ui.ship.bays import Bay
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.text import FAINT, STRONG, flow, line
from stowtui.ui.wording import describe, describe_container, sentence
from stowtui.vessel.locations import NO_PROFILE

_DIRECTIONS = (("fwd", "aft"), ("stbd", "port"), ("up", "down"))
_SLOT_KINDS = {Part.FORE: "fore 20'", Part.AFT: "aft 20'", Part.FORTY: "40'"}


def short_shift(shift: Balance) -> str:
    """Empty while nothing has shifted."""
    moments = [round(moment / TONNE_METRE) for moment in shift.moments]
    words = (f"{abs(m):,} {ways[m < 0]}" for m, ways in zip(moments, _DIRECTIONS, strict=True) if m)
    return f"shift {' '.join(words)} t·m" * any(moments)


def standing(marks: MarkedShip) -> str:
    """Never "valid" before the checks are done."""
    inspection, unplaced = marks.inspection, len(marks.ship.unplaced)
    faults = "checking…" if inspection is None else breach_count(inspection.faults) * bool(inspection.faults)
    return "  ".join(filter(None, (faults, f"{unplaced:,} to place" * bool(unplaced)))) or "valid" * bool(
        marks.bays
    )


def breach_text(finding: Finding) -> str:
    breach = finding.breach
    # The caution comes first, where a short line cannot cut it off.
    return sentence(f"{DISCLAIMER}: " * (breach.rule == "segregation") + breach.message)


def of_section(marks: MarkedShip, bay: Bay, on_deck: bool, colours: Colours) -> Text:
    locations = bay.section(on_deck)
    name = line((f"{bay.title} {'deck' if on_deck else 'hold'}" if bay.numbered else bay.title, STRONG), "  ")
    if marks.carry:
        return line(name, openings(marks, locations, colours))
    cargo = [each.problem.by_id[name] for each in locations for name in each.plan]
    ports = Counter(container.port for container in cargo)
    chips = (line("  ", port_chip(port, colours), f" {ports[port]}") for port in sorted(ports))
    weight = f", {sum(container.weight for container in cargo) / 1e6:,.0f} t" * bool(cargo)
    return line(
        name,
        counted(len(cargo), "container"),
        weight,
        ", closed" * any(at.closed for at in locations),
        *chips,
    )


def openings(marks: MarkedShip, locations: Sequence[Location], colours: Colours) -> Text:
    """For each location, its free slots and swaps."""
    assert marks.carry is not None
    counts, parts = marks.carry.counts, []
    for name in (location.name for location in locations):
        signs = (Sign.VALID, Sign.SWAP, Sign.UNDECIDED)
        if figures := " ".join(f"{sign}{counts[name, sign]}" for sign in signs if counts[name, sign]):
            parts.append(line(f"{name} ", (figures, colours.good)))
    return line("  ").join(parts) if parts else line(("no free slot and no swap", FAINT))


def of_slot(marks: MarkedShip, spot: Spot, width: int) -> Text:
    """The last facts are left out where they would be cut."""
    location, slot = marks.ship.by_name[spot.location], spot.slot
    problem = location.problem
    if name := marks.of(spot.location).occupants.get(slot):
        container = problem.by_id[name]
        facts = [
            describe(problem, name),
            "locked" * (name in problem.locked),
            "edited" * (name in marks.edited),
        ]
        facts += [str(container.set_point or ""), container.operator]
        facts.append(f"from {container.load_port}" * bool(container.load_port))
    else:
        state = (
            "blocked" if problem.is_blocked(slot) else "kept empty" if slot in location.kept_empty else "free"
        )
        cap = problem.tier_cap(slot) if problem.rules.enforces("tier") else None
        facts = [f"{_SLOT_KINDS[slot.part]} slot", state, "takes a 45'" * problem.cell(slot).forty_five]
        facts.append("" if cap is None else f"up to {tonnes(cap)}")
    facts += ["plug" * problem.has_plug(slot), "closed" * location.closed]
    label = line((marks.ship.label(spot), STRONG), (f" {location.name}", FAINT))
    return line(label, "  ", flow(map(line, filter(None, facts)), width - label.cell_len - 2, ", ")[0])


def breaches_of(marks: MarkedShip, name: str | None) -> str:
    """The first, tolerated or not. A lid that the ship came with is too common to tell."""
    findings = marks.inspection.by_container.get(name or "", []) if marks.inspection else []
    told = [f for f in findings if not (f.breach.tolerated and f.breach.rule == "lid")]
    return some(["Tolerated: " * f.breach.tolerated + breach_text(f) for f in told], 1)


def special_of(marks: MarkedShip, name: str | None) -> str:
    container = marks.ship.find(name)[0] if name else None
    if container is None or not container.special:
        return ""
    numbers = dict.fromkeys(f"UN {each.un_number}" for each in container.hazards if each.un_number)
    facts = sentence(container.special), some(list(numbers)), "on deck only" * container.deck_only
    return f"{'; '.join(filter(None, facts))}."


def no_opening(marks: MarkedShip, keymap: Keymap) -> str:
    """Why the container in hand may have nowhere to go, and what to try."""
    assert marks.carry is not None
    home = marks.ship.find(marks.carry.name)[1]
    if home and home.broken:
        keys = f"{keymap.label('repair')} repairs it, {keymap.label('jobs')} can tolerate it"
        return f"{home.name} has a breach that one step cannot cure: {keys}."
    if all(NO_PROFILE in location.notes for location in marks.ship.locations):
        return f"Without a profile only occupied cells are known: {keymap.label('jobs')} loads one."
    return f"Choose any slot, and {keymap.label('choose')} looks for a way with more moves."


def on_carrying(marks: MarkedShip) -> str:
    assert marks.carry is not None
    carry = marks.carry
    counts = [counted(carry.total(Sign.VALID), "free slot")]
    counts += [counted(carry.total(Sign.SWAP), "swap")] * bool(carry.origin)
    counts += [f"{carry.total(Sign.UNDECIDED)} undecided"] * bool(carry.total(Sign.UNDECIDED))
    return f"Carrying {describe_container(carry.container, marks.ship.ports)}: {', '.join(counts)}."


def on_target(marks: MarkedShip, spot: Spot, choose: str) -> str:
    assert marks.carry is not None
    carry, here = marks.carry, marks.of(spot.location)
    match here.sign(spot.slot):
        case Sign.MOVED:
            return "Go to a slot: + is free, s a swap, m takes more moves, x is impossible."
        case Sign.VALID | Sign.SWAP as sign:
            rank = (
                f": choice {carry.best.index(spot) + 1} of {len(carry.best):,}" if spot in carry.best else ""
            )
            return f"{'A free slot, and nothing else moves' if sign == Sign.VALID else 'A plain swap'}{rank}."
        case Sign.UNDECIDED if spot in carry.causes:
            return f"Undecided here: {choose} tries again."
        case Sign.MORE:
            return f"Possible if other containers move: {choose} shows which."
        case Sign.INVALID:
            return (
                f"Impossible: {carry.causes[spot]}."
                if spot in carry.causes
                else "Impossible, whatever else moves."
            )
    return "Not in one step; looking for another way…"


def of_choice(marks: MarkedShip, spot: Spot) -> str:
    """One line of the ranked list."""
    ship, other = marks.ship, marks.of(spot.location).occupants.get(spot.slot)
    what = (
        f"swap {other}, {_brief(ship.by_name[spot.location].problem.by_id[other])}"
        if other
        else f"free, in {spot.location}"
    )
    return f"{ship.label(spot)} {what}"


def _brief(container: Container) -> str:
    return f"{port_letter(container.port)} {container.weight / 1e6:.0f} t"


def legend_signs(marks: MarkedShip, bay: Bay | None) -> tuple[Sign, ...]:
    """Those that are in sight: in a bay, or else from the side."""
    if marks.carry:
        return (
            (Sign.VALID, Sign.SWAP, Sign.MORE, Sign.INVALID, Sign.MOVED) if bay else (Sign.MOVED, Sign.OPEN)
        )
    locations = bay.locations if bay else ()
    drawn = {sign for each in locations for sign in each.derived(_cargo_signs)}
    wanted = {
        Sign.BREACH: marks.breaches,
        Sign.EDITED: marks.edited,
        Sign.OTHER: marks.highlight,
        Sign.OPEN: True,
    }
    return (*(sign for sign, shown in wanted.items() if shown), *(sign for sign in Sign if sign in drawn))


def _cargo_signs(location: Location) -> set[str]:
    problem = location.problem
    return {*"".join(cargo_flags(problem, container) for container in problem.containers)}
