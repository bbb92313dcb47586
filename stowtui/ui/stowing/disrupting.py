"""Disruptions, limits and the overstow allowance, asked for in the coordinator's words."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial

from engines.errors import InputError
from engines.problem.naming import slot_label, stack_label
from stowtui.configurator import Command, commands
from stowtui.configurator.amounts import parse_height, parse_weight
from stowtui.ui.stowing.station import Station
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.menu import Entry, Menu
from stowtui.ui.views.prompt import Prompt
from stowtui.ui.wording import sentence
from stowtui.vessel.sizes import parse_size

Question = Callable[[], Awaitable[Command | None]]

_LIMITS = (
    ("w", "total", "total weight"),
    ("h", "height", "height"),
    ("t", "20", "weight as 20's, in each column"),
    ("f", "40", "weight as 40's"),
)


async def disrupt(station: Station) -> None:
    problem, slot = station.state.problem, station.here
    station.go(slot)
    label = slot_label(problem, slot)
    plug, blocked = problem.has_plug(slot), problem.is_blocked(slot)
    entries: list[Entry[Command | Question]] = [
        Entry(f"The plug of {label} is dead", commands.Unplug(slot), "p")
        if plug
        else Entry(f"{label} has a working plug", commands.Plug(slot), "p"),
        Entry(f"{label} can be used again", commands.Unblock(slot), "b")
        if blocked
        else Entry(f"{label} is blocked", commands.Block(slot), "b"),
        Entry(f"A limit of {stack_label(problem, slot.stack)} has changed", partial(_limit, station), "l"),
    ]
    if name := station.occupant or station.hand:
        entries += [
            Entry(f"{name} has another weight", partial(_weight, station, name), "w"),
            Entry(f"{name} has another discharge port", partial(_port, station, name), "d"),
            Entry(f"{name} is cancelled", commands.Cancel(name), "c"),
        ]
    entries.append(Entry("A container is added", partial(_add, station), "a"))
    choice = await Menu(station.desk, "What has changed?", entries).run()
    await _carry_out(station, choice if choice is None or isinstance(choice, Command) else await choice())


async def set_limit(station: Station) -> None:
    await _carry_out(station, await _limit(station))


async def allow_overstows(station: Station) -> None:
    def read(text: str) -> Command:
        if not text.isdecimal():
            raise InputError("give a whole number; 0 allows none")
        return commands.Overstows(text)

    advice = "How many containers may stand above one for an earlier port."
    allowed = str(station.state.problem.rules.max_overstows)
    await _carry_out(station, await Prompt(station.desk, "Overstows allowed", advice, allowed).run(read))


async def toggle_lock(station: Station) -> None:
    name, problem = station.occupant, station.state.problem
    if name is None:
        station.say("There is no container here.")
    elif name not in problem.locked:
        await station.apply(commands.Lock(name))
    elif not (special := problem.by_id[name].special) or await _confirm_special(station, name, special):
        await station.apply(commands.Unlock(name))


async def _confirm_special(station: Station, name: str, special: str) -> bool:
    text = f"{name} is special cargo: {special}.\nIf you move it, segregation is not checked."
    return (
        await Dialog(
            station.desk, "Unlock?", text, {"y": "unlock", "esc": "keep it locked"}, {"n": "esc"}
        ).run()
        == "y"
    )


async def _carry_out(station: Station, command: Command | None) -> None:
    if command:
        added = partial(station.show_container, command.name) if isinstance(command, commands.Add) else None
        await station.apply(command, added)


async def _limit(station: Station) -> Command | None:
    station.go(station.here)
    stack = station.here.stack
    name = sentence(stack_label(station.state.problem, stack))
    entries = [Entry(f"{name}: {words}", (str(stack + 1), kind), key) for key, kind, words in _LIMITS]
    entries += [Entry(f"Every stack: {words}", ("all", kind), key.upper()) for key, kind, words in _LIMITS]
    chosen = await Menu(station.desk, "Which limit?", entries).run()
    if chosen is None:
        return None
    scope, kind = chosen
    unit = "m" if kind == "height" else "t"
    prompt = Prompt(
        station.desk, f"Limit in {'metres' if unit == 'm' else 'tonnes'}", "none leaves it unchecked."
    )
    amount = await prompt.run(lambda text: "none" if text.lower() == "none" else _amount(text, unit))
    return commands.Limit(scope, amount, kind) if amount else None


async def _weight(station: Station, name: str) -> Command | None:
    now = f"{station.state.problem.by_id[name].weight / 1e6:g}"
    weight = await _ask_weight(station, name, now)
    return commands.Weight(name, weight) if weight else None


async def _port(station: Station, name: str) -> Command | None:
    port = await _ask_port(station, name)
    return commands.Port(name, port) if port else None


async def _add(station: Station) -> Command | None:
    def read_name(text: str) -> str:
        if not text or text in station.state.problem.by_id:
            raise InputError(f"there is already a container {text}" if text else "give its number")
        return text

    def read_size(text: str) -> str:
        if parse_size(text) is None:
            raise InputError(f"'{text}' is not a size: write it like 20DV, 40HC or 45G1")
        return text

    desk = station.desk
    name = await Prompt(desk, "Container number").run(read_name)
    size = name and await Prompt(desk, "Size and type", "Such as 20DV, 40HC or 45G1.", "40HC").run(read_size)
    weight = name and size and await _ask_weight(station, name, "")
    port = name and weight and await _ask_port(station, name)
    if not (name and size and weight and port):
        return None
    kinds = [Entry("No", "", "n"), Entry("Yes: it needs a plug", "reefer", "y")]
    reefer = await Menu(desk, f"Is {name} a live reefer?", kinds).run()
    return None if reefer is None else commands.Add(name, size, weight, port, reefer or None)


def _ask_weight(station: Station, name: str, proposal: str) -> Awaitable[str | None]:
    prompt = Prompt(station.desk, f"Weight of {name}", "In tonnes, or with a unit: 26900kg.", proposal)
    return prompt.run(lambda text: _amount(text, "t"))


def _ask_port(station: Station, name: str) -> Awaitable[str | None]:
    ports = station.state.problem.ports
    return Menu(
        station.desk, f"Discharge port of {name}", [Entry(port, port) for port in ports], search=True
    ).run()


def _amount(text: str, unit: str) -> str:
    """Checked, and with its unit."""
    (parse_height if unit == "m" else parse_weight)(text, unit)
    return text.replace(" ", "") + unit * text[-1].isdigit()
