"""The menus and prompts of a location, in the coordinator's words. Each gives None if it is cancelled."""

from functools import partial

from engines.errors import InputError
from engines.problem import Problem, Slot, overlapping
from engines.problem.naming import parse_position, slot_label, stack_label
from engines.solving.options import ENGINES
from stowtui.amounts import parse_height_limit, parse_weight_limit
from stowtui.configurator import Command, State, commands
from stowtui.signs import port_letter
from stowtui.ui.dialogs.cargo_questions import CargoQuestions, Choice, TryOut
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.prompt import Completions, Prompt
from stowtui.ui.wording import sentence

_LIMITS = (
    ("w", "total", "total weight"),
    ("h", "height", "height"),
    ("t", "20", "weight as 20's, in each column"),
    ("f", "40", "weight as 40's"),
)
_ENGINE_ITEMS = {
    "auto": ("a", "exact and quick at any size"),
    "bdd": ("b", "compiles first; counts the plans left"),
    "sat": ("s", "the paper's SAT configurator"),
    "smt": ("m", "Z3, if it is installed"),
}


async def ask_slot(problem: Problem, here: Slot) -> Slot | None:
    def read(text: str) -> Slot:
        slot = parse_position(problem, text)
        if not any(map(problem.has_slot, overlapping(slot))):
            raise InputError(f"this location has no slot {text}")
        return slot

    def complete(text: str) -> Completions:
        labels = (slot_label(problem, slot) for slot in problem.slots)
        return Completions(0, [label for label in labels if text and label.startswith(text.upper())])

    examples = " or ".join(dict.fromkeys((slot_label(problem, here), str(here))))
    return await Prompt("Go to slot", read, f"Such as {examples}.", complete=complete).ask()


async def ask_engine(in_use: str) -> str | None:
    items = []
    for name in ENGINES:
        key, words = _ENGINE_ITEMS.get(name, ("", ""))
        items.append(MenuItem(f"{name:<5} {words}{' (in use: restarts)' * (name == in_use)}", name, key))
    return await Menu("Engine", items).ask()


async def ask_lift(state: State, stack: int) -> Command | None:
    problem = state.problem
    calls = sorted({problem.by_id[name].port for name in state.placed if name not in problem.locked})
    ports = {port_letter(call): problem.ports[call] for call in calls}
    items = [
        MenuItem(sentence(stack_label(problem, stack)), commands.Lift("stack", stack + 1), "s"),
        *(MenuItem(f"All for {port}", commands.Lift("port", port), key) for key, port in ports.items()),
        MenuItem("Everything", commands.Lift("all"), "e"),
    ]
    return await Menu("Lift the unlocked containers of", items).ask()


async def ask_disruption(problem: Problem, slot: Slot, name: str | None, try_out: TryOut) -> Command | None:
    label, limit = slot_label(problem, slot), partial(ask_limit, problem, slot.stack)
    items: list[MenuItem[Choice]] = [
        MenuItem(f"The plug of {label} is dead", commands.Unplug(slot), "p")
        if problem.has_plug(slot)
        else MenuItem(f"{label} has a working plug", commands.Plug(slot), "p"),
        MenuItem(f"{label} can be used again", commands.Unblock(slot), "b")
        if problem.is_blocked(slot)
        else MenuItem(f"{label} is blocked", commands.Block(slot), "b"),
        MenuItem(f"A limit of {stack_label(problem, slot.stack)} has changed", limit, "l"),
    ]
    cargo = CargoQuestions(problem.ports, try_out)
    items += cargo.corrections(problem.by_id[name]) if name else ()
    items.append(MenuItem("A container is added", cargo.ask_new, "a"))
    choice = await Menu("What has changed?", items).ask()
    return choice if choice is None or isinstance(choice, Command) else await choice()


async def ask_limit(problem: Problem, stack: int) -> Command | None:
    name = sentence(stack_label(problem, stack))
    items = [MenuItem(f"{name}: {words}", (str(stack + 1), kind), key) for key, kind, words in _LIMITS]
    items += [MenuItem(f"Every stack: {words}", ("all", kind), key.upper()) for key, kind, words in _LIMITS]
    if not (chosen := await Menu("Which limit?", items).ask()):
        return None
    scope, kind = chosen
    unit, units = ("m", "metres") if kind == "height" else ("t", "tonnes")

    def read(text: str) -> Command:
        if text.lower() == "none":
            return commands.Limit(scope, "none", kind)
        (parse_height_limit if kind == "height" else parse_weight_limit)(text, unit)
        return commands.Limit(scope, text.replace(" ", "") + unit * text[-1].isdigit(), kind)

    return await Prompt(f"Limit in {units}", read, "none leaves it unchecked.").ask()


async def ask_allowance(problem: Problem) -> Command | None:
    def read(text: str) -> Command:
        if not text.isdecimal():
            raise InputError("give a whole number; 0 allows none")
        return commands.Overstows(text)

    advice = "How many containers may stand above one for an earlier port."
    return await Prompt("Overstows allowed", read, advice, str(problem.rules.max_overstows)).ask()
