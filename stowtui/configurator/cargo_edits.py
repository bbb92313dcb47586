"""The disruptions that change the cargo. They are accepted even if they break the plan."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container, Problem
from engines.problem.naming import slot_label, tonnes
from engines.ship import Location
from engines.ship.segregation import DISCLAIMER, has_unknown_class, screening_notes
from stowtui.configurator import commands
from stowtui.configurator.cargo_facts import Facts, check_writable, corrected, doubts
from stowtui.configurator.editor import Editor
from stowtui.configurator.lookup import find_container
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.syntax import keyword
from stowtui.document import Document
from stowtui.vessel.identifiers import check_digit, is_iso_number, plain_number
from stowtui.vessel.sizes import STANDARD, parse_size

COMPLIANCE = "the ship's document of compliance decides whether a hold may take it"


def lock(editor: Editor, command: commands.Lock) -> Outcome:
    container, problem = editor.placed(editor.unlocked(command.container)), editor.problem
    slot = editor.partial_plan.plan[container]
    for breach in editor.partial_plan.breaches:
        if breach.rule == "slot" and container in breach.containers and not breach.tolerated:
            raise Rejection(f"{container} cannot be locked: {breach.message}")
    message = f"locked {container} in {editor.label(slot)}"
    return editor.changed(message, replace(problem, locked={**problem.locked, container: slot}))


def unlock(editor: Editor, command: commands.Unlock) -> Outcome:
    name, problem = find_container(editor.problem, command.container), editor.problem
    container = problem.by_id[name]
    # Version 1 scripts and journals unlock a 45' before they move it.
    if name not in problem.locked and container.feet != 45 and not editor.trusted:
        raise Rejection(f"{name} is not locked")
    if has_unknown_class(container) and not editor.trusted:
        raise Rejection(
            f"{name} stays locked: its class is not known, so it is not screened; "
            f"give the class like `amend {name} imdg=3`"
        )
    outcome = editor.changed(f"unlocked {name}", _unlocked(problem, name))
    if not container.special:
        return outcome
    return outcome.warned(f"{name} is special cargo ({container.special}): {_checks(problem, container)}")


def weight(editor: Editor, command: commands.Weight) -> Outcome:
    facts = {"weight": command.weight} | ({keyword("vgm", command.vgm): "yes"} if command.vgm else {})
    new = _corrected(editor, command.container, facts)
    return _stored(editor, new, facts, f"weighs {tonnes(new.weight)}{', verified' * new.vgm}")


def port(editor: Editor, command: commands.Port) -> Outcome:
    new = _corrected(editor, command.container, {"port": command.port})
    if not editor.trusted:
        check_writable(editor.document, port=editor.problem.ports[new.port])
    return _stored(editor, new, {}, f"is for port {editor.problem.ports[new.port]}")


def reefer(editor: Editor, command: commands.Reefer) -> Outcome:
    new = _corrected(editor, command.container, facts := {"reefer": command.setting})
    live = f"is a live reefer{f', set to {new.set_point}' if new.set_point else ''}"
    return _stored(editor, new, facts, live if new.reefer else "needs no plug")


def underdeck(editor: Editor, command: commands.Underdeck) -> Outcome:
    new = _corrected(editor, command.container, {"underdeck": keyword("switch", command.switch)})
    if new.deck_only:
        return _stored(editor, new, {}, "may stand only on deck")
    return _stored(editor, new, {}, "may go below deck").warned(f"{new.id}: {COMPLIANCE}")


def cancel(editor: Editor, command: commands.Cancel) -> Outcome:
    container = find_container(editor.problem, command.container)
    problem = _unlocked(editor.problem, container)
    problem = replace(problem, containers=tuple(c for c in problem.containers if c.id != container))
    return editor.changed(f"cancelled {container}", problem)


def add(editor: Editor, command: commands.Add) -> Outcome:
    problem, name = editor.problem, command.name.strip()
    if not name or not name.isprintable():
        raise InputError("a container needs a name of printable characters")
    size = parse_size(command.type)
    if size is None or size.feet not in (20, 40, 45) or size.too_wide:
        raise InputError(f"'{command.type}' is not a 20', 40' or 45' type: write it like 20DV, 40HC or L5G1")
    facts = _facts(command)
    container = corrected(Container(name, 40, STANDARD, 0, 0), facts, problem.ports)
    if has_unknown_class(container):
        raise InputError(f"class '{command.imdg}' cannot be screened: give its division, like 2.1 or 6.1")
    if not editor.trusted:
        if found := _whereabouts(editor.document, name):
            raise Rejection(f"there is already a container {found}")
        check_writable(editor.document, name, problem.ports[container.port])
    warnings = doubts(container, facts, editor.document)
    if is_iso_number(number := plain_number(name)) and check_digit(number) != number[-1]:
        warnings.append(f"{name}: its check digit would be {check_digit(number)}: is the number right?")
    if size.refrigerated and not container.reefer:
        warnings.append(f"{name}: its type is a reefer's, but it is not live, and so gets no plug")
    if container.hazards:
        warnings.append(f"{name}: {_checks(problem, container)}")
    outcome = editor.changed(f"added {name}", replace(problem, containers=(*problem.containers, container)))
    return outcome.warned(*warnings)


def _facts(command: commands.Add) -> Facts:
    flags = {
        keyword(name, word): "yes"
        for name in ("reefer", "vgm", "underdeck")
        if (word := getattr(command, name))
    }
    given = {"reefer": command.set_point, "imdg": command.imdg}
    facts = {"type": command.type, "weight": command.weight, "port": command.port}
    return facts | flags | {name: value for name, value in given.items() if value}


def _whereabouts(document: Document, name: str) -> str:
    """The container that has this number anywhere in the file, and where it is."""
    number = plain_number(name)

    def has_number(container: Container) -> bool:
        return plain_number(container.id) == number or number in container.bundled

    for location in document.locations:
        for container in filter(has_number, location.problem.containers):
            slot = location.plan.get(container.id)
            where = "unplaced" if slot is None else f"in {slot_label(location.problem, slot)}"
            where = f"{container.id}, {where}{f' ({location.name})' * (len(document.locations) > 1)}"
            return where if plain_number(container.id) == number else f"{name}, bundled with {where}"
    others = (*document.waiting, *(other.container for other in document.source.aside))
    return next((f"{container.id}, without a slot" for container in filter(has_number, others)), "")


def _checks(problem: Problem, container: Container) -> str:
    """What is and is not checked for special cargo that may move."""
    phrases = []
    if container.hazards and not problem.rules.enforces("segregation"):
        phrases.append("segregation is not checked, since that rule is off")
    elif container.hazards:
        phrases.append(f"segregation is kept, as {DISCLAIMER}")
        phrases.append("its substance's own entry, stowage category and compatibility group are not screened")
        slot = problem.locked.get(container.id)
        alone = replace(problem, containers=(container,), locked={})
        notes = screening_notes([Location("", alone, {container.id: slot} if slot else {})])
        phrases += [f"it is n{note[1:].rpartition(':')[0]}" for note in notes if note.startswith("Not")]
        deck_only = f"it is offered deck slots only, until `underdeck {container.id} on`"
        phrases.append(deck_only if container.deck_only else COMPLIANCE)
    elif container.remark:
        phrases.append("segregation is not checked")
    if container.top_only:
        phrases.append("nothing will be stowed on it")
    if replace(container, hazards=(), do_not_overstow=False).special:
        phrases.append(
            "its slot, weight and height are checked as they are given, and the room around it is not"
        )
    return "; ".join(phrases)


def _unlocked(problem: Problem, container: str) -> Problem:
    return replace(problem, locked={name: slot for name, slot in problem.locked.items() if name != container})


def _corrected(editor: Editor, name: str, facts: Facts) -> Container:
    problem = editor.problem
    return corrected(problem.by_id[find_container(problem, name)], facts, problem.ports)


def _stored(editor: Editor, new: Container, facts: Facts, words: str) -> Outcome:
    containers = tuple(new if old.id == new.id else old for old in editor.problem.containers)
    outcome = editor.changed(f"{new.id} {words}", replace(editor.problem, containers=containers))
    return outcome.warned(*doubts(new, facts, editor.document))
