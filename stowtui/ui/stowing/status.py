"""The words around the grid: the title bar, what is under the cursor, and what can be done there."""

from __future__ import annotations

from textual.strip import Strip

from engines.correction import Reach, direct_cause
from engines.problem.naming import counted, slot_label, tonnes
from stowtui.configurator import Verdict
from stowtui.ui.lines import line
from stowtui.ui.stowing.station import Station
from stowtui.ui.wording import describe, sentence, unchecked_limits

_REACH_WORDS = {
    Reach.HERE: "+ is a free move, s a plain swap, m takes more moves, x is out of reach",
    Reach.FREE: "A free move: nothing else shifts",
    Reach.SWAP: "A plain swap",
    Reach.MORE: "Possible if other containers shift",
    Reach.UNREACHABLE: "Impossible, whatever else shifts",
    Reach.UNDECIDED: "Undecided so far",
}
_SHORT_COUNT = 10**6


def title(station: Station) -> Strip:
    opened, workspace = station.state.opened, station.workspace
    untitled = opened.title in ("", f"Location {opened.name}") and len(workspace.document.locations) == 1
    text = workspace.path.name if untitled else opened.title or opened.name
    return line((text, station.desk.palette.strong))


def summary(station: Station) -> Strip:
    state, analyst = station.state, station.analyst
    groups = state.stowage.model.groups
    if state.decided:
        answer = "" if state.ms is None else f"{state.ms:.0f} ms"
    else:
        answer = "thinking" if analyst.working else "undecided"
    weights = "exact" if groups is None else f"rounded +{tonnes(state.loss)}"
    parts = (
        "unsaved" * station.workspace.dirty,
        f"{len(state.placed)}/{len(state.problem.containers)} placed",
        "restricted" * state.restricted,
        f"{state.engine} {weights} {answer}".strip(),
    )
    return line("  ".join(filter(None, parts)))


def caveats(station: Station) -> list[Strip]:
    """One line on what is not checked, if anything is."""
    state, workspace, keymap = station.state, station.workspace, station.desk.keymap
    rules, document = state.problem.rules, workspace.document
    limits = unchecked_limits(state.problem)
    unchecked = [f"{' and '.join(limits)} limits ({keymap.label('limits')} sets)"] * bool(limits)
    unchecked += sorted(rules.relaxed) + ["stability"] * (len(workspace.parts(station.name)) > 1)
    notes = len(state.opened.notes) + len(document.warnings)
    tolerated = sum(breach.tolerated for breach in state.breaches)
    parts = (
        f"Not checked: {', '.join(unchecked)}" * bool(unchecked),
        f"{counted(rules.max_overstows, 'overstow')} allowed" * bool(rules.max_overstows),
        f"{_breaches(tolerated)} tolerated ({keymap.label('breaches')})" * bool(tolerated),
        f"{counted(notes, 'note')} ({keymap.label('notes')})" * bool(notes),
    )
    if workspace.warning:
        return [line((sentence(workspace.warning), station.desk.palette.warning))]
    return [line((". ".join(filter(None, parts)), station.desk.palette.faint))] if any(parts) else []


def under_cursor(station: Station) -> Strip:
    scene, slot, name = station.scene, station.here, station.occupant
    state, problem = scene.state, scene.state.problem
    if name:
        container = problem.by_id[name]
        tolerated = [b.rule for b in state.breaches if b.tolerated and name in b.containers]
        facts = [
            describe(problem, name),
            "forced" * (name in scene.forced),
            "locked" * (name in problem.locked),
        ]
        facts += [container.special, *(f"tolerated {rule}" for rule in dict.fromkeys(tolerated))]
    elif problem.is_blocked(slot):
        facts = ["blocked"]
    else:
        empty = (
            "kept empty" if slot in state.kept_empty else "stays empty" if scene.stays_empty(slot) else "free"
        )
        facts = [f"{('fore 20', 'aft 20', '40')[slot.part]}' slot", empty]
    facts.append("plug" * problem.has_plug(slot))
    return line(
        (slot_label(problem, slot), station.desk.palette.strong), "  ", ", ".join(filter(None, facts))
    )


def advice(station: Station) -> str:
    state, keymap, analyst = station.state, station.desk.keymap, station.analyst
    if analyst.progress:
        doing, share = analyst.progress
        keys = f"{keymap.label('cancel')} cancels, {keymap.label('engine')} switches the engine"
        return f"{sentence(doing)}… {share:.0%}; {keys}."
    if station.preview:
        return f"Preview: {station.preview.message}.\nNothing changes until you accept."
    if analyst.moving:
        verdict = _reach_advice(station, analyst.moving)
        if len(verdict) > station.desk.size.width - 2:
            return f"Moving {analyst.moving}. {verdict}"
        return f"Moving {describe(state.problem, analyst.moving)}.\n{verdict}"
    if state.feasible is False:
        return _broken_advice(station)
    if not state.decided and (state.notice or analyst.trouble):
        return sentence(state.notice or analyst.trouble)
    if state.complete:
        forced = " The last containers are forced." * bool(state.unplaced)
        return f"The plan is complete and valid.{forced}{_plan_count(station)}"
    if station.hand:
        return _hand_advice(station, station.hand)
    if not station.cargo.to_place:
        return f"The filter hides what is left to place: {keymap.label('cancel')} clears it."
    return f"Nothing in hand: {keymap.label('next_container')} takes a container.{_plan_count(station)}"


def _reach_advice(station: Station, name: str) -> str:
    state, slot = station.state, station.target
    reach = Reach.HERE if slot == state.placed[name] else station.analyst.reach.get(slot, Reach.UNDECIDED)
    cause = None
    if reach in (Reach.MORE, Reach.UNREACHABLE):
        staying = {
            other: at
            for other, at in state.placed.items()
            if other in state.problem.locked
            or (reach is Reach.MORE and other != name and not at.overlaps(slot))
        }
        cause = direct_cause(state.stowage.model.rounded, staying, name, slot, kept_empty=state.kept_empty)
    lead = "Others must shift" if reach is Reach.MORE else "Impossible"
    return f"{lead}: {cause}." if cause else f"{_REACH_WORDS[reach]}."


def _broken_advice(station: Station) -> str:
    state, keymap = station.state, station.desk.keymap
    row = station.cargo.rows[station.cargo.selected] if station.in_list and station.cargo.rows else None
    here = [row.breach.message] if row and row.breach else station.scene.breaches.get(station.occupant or "")
    if here:
        return sentence(here[0]) + f" (and {len(here) - 1} more)" * (len(here) > 1)
    cure = f"Press {keymap.label('repair')} to repair, {keymap.label('why')} for the cause."
    if state.only_rounding:
        return "No plan fits the rounded weights, though one fits the true ones: use more groups, or none."
    count = sum(not breach.tolerated for breach in state.breaches)
    if count:
        return f"The plan has {_breaches(count)}, marked '!'. {cure}"
    return f"No complete plan keeps the rules now. {cure}"


def _hand_advice(station: Station, name: str) -> str:
    state, keymap, slot = station.state, station.desk.keymap, station.target
    held = describe(state.problem, name)
    match state.verdict(name, slot):
        case Verdict.VALID:
            return f"{held} can go here.{_plan_count(station)}"
        case Verdict.NOT_OFFERED:
            return f"{held}: restricted mode offers only slots with a footing."
        case Verdict.UNDECIDED:
            return f"{held}: undecided here; {keymap.label('choose')} decides it first."
    cause = state.direct_cause(name, slot) or f"a dead end; {keymap.label('why')} says why"
    return f"{held} cannot go here: {cause}."


def _breaches(count: int) -> str:
    return f"{count} breach{'es' * (count > 1)}"


def _plan_count(station: Station) -> str:
    count = station.state.plan_count
    if count is None or station.state.complete:
        return ""
    shown = f"{count:,}" if count < _SHORT_COUNT else f"About 10^{len(str(count)) - 1}"
    return f" {shown} plan{'s' * (count != 1)} left."
