"""The words below the grid: what is under the cursor, and what can be done there."""

from rich.text import Text

from engines.correction import Reach, direct_cause
from engines.problem import Slot
from engines.problem.naming import slot_label
from engines.problem.words import counted, some
from stowtui.configurator import State, Verdict
from stowtui.signs import Sign
from stowtui.ui.keymap import Keymap
from stowtui.ui.location.marked_plan import MarkedPlan
from stowtui.ui.text import STRONG, line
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


def caveats(state: State, is_area: bool, warnings: int, keymap: Keymap) -> str:
    """What is not checked, if anything is."""
    rules, limits = state.problem.rules, unchecked_limits(state.problem)
    notes = len(state.opened.notes) + warnings
    unchecked = [f"{' and '.join(limits)} limits ({keymap.label('limits')} sets)"] * bool(limits)
    unchecked += sorted(rules.relaxed) + ["stability"] * is_area
    tolerated = sum(breach.tolerated for breach in state.breaches)
    parts = (
        f"Not checked: {', '.join(unchecked)}" * bool(unchecked),
        f"{counted(rules.max_overstows, 'overstow')} allowed" * bool(rules.max_overstows),
        f"{_breaches(tolerated)} tolerated ({keymap.label('breaches')})" * bool(tolerated),
        f"{counted(notes, 'note')} ({keymap.label('notes')})" * bool(notes),
    )
    return ". ".join(filter(None, parts))


def under_cursor(marks: MarkedPlan, slot: Slot) -> Text:
    state, problem = marks.state, marks.state.problem
    if name := marks.occupants.get(slot):
        tolerated = [b.rule for b in state.breaches if b.tolerated and name in b.containers]
        facts = [describe(problem, name), "forced" * (name in marks.forced)]
        facts += ["locked" * (name in problem.locked), problem.by_id[name].special]
        facts += [f"tolerated {rule}" for rule in dict.fromkeys(tolerated)]
    elif problem.is_blocked(slot):
        facts = ["blocked"]
    else:
        free = Sign.ALWAYS_EMPTY if marks.stays_empty(slot) else Sign.OPEN
        sign = Sign.KEPT_EMPTY if slot in state.kept_empty else free
        facts = [f"{('fore 20', 'aft 20', '40')[slot.part]}' slot", sign.short]
    facts.append("plug" * problem.has_plug(slot))
    return line((slot_label(problem, slot), STRONG), "  ", ", ".join(filter(None, facts)))


def on_moving(state: State, name: str, slot: Slot, reach: Reach, width: int) -> str:
    reach, cause = Reach.HERE if slot == state.placed[name] else reach, None
    if reach in (Reach.MORE, Reach.UNREACHABLE):
        staying = {
            other: at
            for other, at in state.placed.items()
            if other in state.problem.locked
            or (reach is Reach.MORE and other != name and not at.overlaps(slot))
        }
        cause = direct_cause(state.rounded, staying, name, slot, kept_empty=state.kept_empty)
    lead = "Others must shift" if reach is Reach.MORE else "Impossible"
    verdict = f"{lead}: {cause}." if cause else f"{_REACH_WORDS[reach]}."
    if len(verdict) > width:
        return f"Moving {name}. {verdict}"
    return f"Moving {describe(state.problem, name)}.\n{verdict}"


def on_broken_plan(state: State, breaches_here: list[str], keymap: Keymap, beyond_repair: bool) -> str:
    if breaches_here:
        return sentence(some(breaches_here, 1))
    if state.only_rounding:
        return "No plan fits the rounded weights, though one fits the true ones: use more groups, or none."
    count = sum(not breach.tolerated for breach in state.breaches)
    cure = f"Press {keymap.label('repair')} to repair, {keymap.label('why')} for the cause."
    if beyond_repair:
        cure = f"No repair exists: {keymap.label('why')} gives the cause, {keymap.label('undo')} undoes."
    if count:
        return f"The plan has {_breaches(count)}, marked '!'. {cure}"
    return f"No complete plan keeps the rules now. {cure}"


def on_placing(state: State, name: str, slot: Slot, keymap: Keymap) -> str:
    held = describe(state.problem, name)
    match state.verdict(name, slot):
        case Verdict.VALID:
            return f"{held} can go here.{plans_left(state)}"
        case Verdict.NOT_OFFERED:
            return f"{held}: restricted mode offers only slots with a footing."
        case Verdict.UNDECIDED:
            return f"{held}: undecided here; {keymap.label('choose')} decides it first."
    cause = state.direct_cause(name, slot) or f"a dead end; {keymap.label('why')} says why"
    return f"{held} cannot go here: {cause}."


def plans_left(state: State) -> str:
    if (count := state.plan_count) is None:
        return ""
    shown = f"{count:,}" if count < _SHORT_COUNT else f"About 10^{len(str(count)) - 1}"
    return f" {shown} plan{'s' * (count != 1)} left."


def _breaches(count: int) -> str:
    return f"{count} breach{'es' * (count > 1)}"
