"""A kind of cargo to pick out across the ship, and the menus that choose it."""

import re
from collections import Counter
from collections.abc import Awaitable, Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import partial

from engines.errors import InputError
from engines.problem import MAX_WEIGHT, Container
from engines.problem.naming import tonnes
from engines.ship import Ship
from stowtui.amounts import parse_weight_limit
from stowtui.signs import port_letter
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.prompt import Prompt

_WEIGHT_RANGE = re.compile(r"(?P<least>[^-<>]*)-(?P<most>[^-<>]*)|<(?P<under>[^-<>]+)|>?(?P<over>[^-<>]+)")


@dataclass(frozen=True)
class Highlight:
    label: str
    test: Callable[[Container, tuple[str, ...]], bool]
    """Given the rotation too, which may change while it is on."""
    notes: Mapping[str, str] = field(default_factory=dict)
    """What to say of a container while the cursor is on it."""

    @classmethod
    def of_notes(cls, label: str, notes: Mapping[str, str]) -> "Highlight":
        return cls(label, lambda container, _: container.id in notes, notes)

    @classmethod
    def of_names(cls, label: str, names: Collection[str]) -> "Highlight":
        chosen = frozenset(names)
        return cls(label, lambda container, _: container.id in chosen)


_Choice = Highlight | Callable[[], Awaitable[Highlight | None]]


async def ask_highlight(ship: Ship, edited: Collection[str]) -> Highlight | None:
    cargo = [*(c for location in ship.locations for c in location.problem.containers), *ship.waiting]

    def counted(highlight: Highlight, key: str) -> MenuItem[_Choice]:
        count = sum(highlight.test(container, ship.ports) for container in cargo)
        return MenuItem(f"{highlight.label[0].upper()}{highlight.label[1:]}: {count:,}", highlight, key)

    items: list[MenuItem[_Choice]] = [
        MenuItem("A discharge port…", partial(_ask_port, ship, cargo), "p"),
        MenuItem("An operator…", partial(_ask_operator, cargo), "o"),
        MenuItem("A range of weights…", _ask_weights, "w"),
        MenuItem("A class of dangerous goods…", partial(_ask_class, cargo), "c"),
        counted(Highlight("dangerous goods", lambda c, _: bool(c.hazards)), "d"),
        counted(Highlight("live reefers", lambda c, _: c.reefer), "r"),
        counted(Highlight("45's and longer", lambda c, _: c.feet > 40), "f"),
        counted(Highlight("other special cargo", lambda c, _: bool(c.special) and not c.hazards), "s"),
        counted(Highlight("empties", lambda c, _: c.full is False), "m"),
        counted(Highlight.of_names("edited containers", edited), "e"),
    ]
    choice = await Menu("Highlight", items).ask()
    return choice if choice is None or isinstance(choice, Highlight) else await choice()


async def _ask_port(ship: Ship, cargo: list[Container]) -> Highlight | None:
    counts = Counter(container.port for container in cargo)
    items = [MenuItem(f"{name}: {counts[n]:,}", name, port_letter(n)) for n, name in enumerate(ship.ports)]
    port = await Menu("Highlight the cargo for", items, search=True).ask()
    return Highlight(f"cargo for {port}", lambda c, ports: ports[c.port] == port) if port else None


async def _ask_operator(cargo: list[Container]) -> Highlight | None:
    name = await _ask_among("operator", Counter(c.operator for c in cargo if c.operator))
    return Highlight(f"cargo of {name}", lambda c, _: c.operator == name) if name else None


async def _ask_class(cargo: list[Container]) -> Highlight | None:
    name = await _ask_among("class", Counter(label for c in cargo for label in _labels(c)))
    return Highlight(f"class {name}", lambda c, _: name in _labels(c)) if name else None


def _labels(container: Container) -> set[str]:
    return {label for each in container.hazards for label in (each.imdg_class, *each.subsidiary) if label}


async def _ask_among(kind: str, counts: Counter[str]) -> str | None:
    if not counts:
        raise InputError(f"the file gives no container any {kind}")
    items = [MenuItem(name, name, f"{counts[name]:,}") for name in sorted(counts)]
    return await Menu(f"Highlight which {kind}?", items, search=True).ask()


async def _ask_weights() -> Highlight | None:
    return await Prompt("Tonnes", _weights, "25 is 25 t or more. Or write <5, or 10-20.").ask()


def _weights(text: str) -> Highlight:
    if not (match := _WEIGHT_RANGE.fullmatch(text.strip())):
        raise InputError("write it like 25, <5 or 10-20")
    low, high = ((match[a] or match[b] or "").strip() for a, b in (("least", "over"), ("most", "under")))
    least, most = (
        parse_weight_limit(low, "t") if low else 0,
        parse_weight_limit(high, "t") if high else MAX_WEIGHT,
    )
    label = " ".join(filter(None, (low and f"from {tonnes(least)}", high and f"up to {tonnes(most)}")))
    return Highlight(f"weights {label}".strip(), lambda c, _: least <= c.weight <= most)
