"""Every action and its keys. Help, the palette and the hints are all built from this table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from engines.errors import InputError

_NAMED_KEY = re.compile(
    r"ctrl\+[a-gk-ln-z]|f([1-9]|1[0-2])|up|down|left|right|home|end|pageup|pagedown"
    r"|enter|escape|tab|shift\+tab|space|backspace|delete|insert"
)
_SHORT_NAMES = {"escape": "esc", "pageup": "pgup", "pagedown": "pgdn", "delete": "del"}


@dataclass(frozen=True)
class Action:
    name: str
    keys: tuple[str, ...]
    description: str
    group: str


_GROUPS = {
    "Cursor": (
        ("left", "left h", "Left"),
        ("right", "right l", "Right"),
        ("up", "up k", "Up"),
        ("down", "down j", "Down"),
        ("page_up", "pageup", "To the top, or up a page"),
        ("page_down", "pagedown", "To the floor, or down a page"),
        ("first", "home", "To the first stack or line"),
        ("last", "end", "To the last stack or line"),
        ("switch_pane", "tab shift+tab", "To the list or table, and back"),
    ),
    "Finding": (
        ("next_container", "] J", "Take the next container"),
        ("previous_container", "[ K", "Take the previous container"),
        ("next_slot", "n", "Next valid slot, or next found"),
        ("previous_slot", "N", "The one before"),
        ("go_to", "g", "Go to a slot by name"),
        ("find", "/", "Find any container by number"),
        ("highlight", "H", "Highlight a kind of cargo"),
        ("filter", "F", "Filter the list"),
        ("sort", "o", "Change the order of the list"),
    ),
    "Placing": (
        ("choose", "enter", "Place, pick up, open or accept"),
        ("cancel", "escape", "Cancel, or empty the hand"),
        ("remove", "x delete backspace", "Take the container out"),
        ("keep_empty", "e", "Keep the slot empty, or free it"),
        ("fill", "f", "Fill: complete the plan at the lowest cost"),
        ("why", "w", "Why refused, forced or infeasible"),
        ("undo", "u ctrl+z", "Undo"),
        ("redo", "U ctrl+r", "Redo"),
    ),
    "Correcting": (
        ("move", "m", "Move the container"),
        ("carry", "C", "Carry it anywhere on the ship"),
        ("swap", "X", "Swap with the container here"),
        ("lift", "L", "Lift a stack, a port or all"),
        ("lock", "p", "Lock (pin) or unlock"),
        ("disrupt", "d", "Disruption: plug, cell, cargo"),
        ("repair", "R", "Repair: the nearest valid plan"),
        ("breaches", "b", "List the breaches"),
        ("changes", "c", "Change list, and its export"),
        ("limits", "W", "Supply weight or height limits"),
        ("allowance", "a", "Allow overstows"),
    ),
    "Vessel": (
        ("jobs", "M f2", "Menu of the day's jobs"),
        ("overview", "v", "The ship, or its bay"),
        ("table", "T", "The table of locations"),
        ("next_bay", ">", "Next bay aft"),
        ("previous_bay", "<", "Next bay forward"),
        ("open", "z", "Open the location's own screen"),
        ("mark", "space", "Mark a location for an area"),
        ("rotation", "P", "Set the port rotation"),
        ("notes", "i", "Notes, warnings and deck cargo"),
    ),
    "Settings": (
        ("shade", "t", "Shade by port or by weight"),
        ("zoom", "+", "Wide cells, or the whole bay"),
        ("restricted", "r", "Restricted mode on or off"),
        ("engine", "E", "Switch the engine"),
    ),
    "Scripts": (
        ("command", ":", "Type a script command"),
        ("open_script", "O", "Open a script to step through"),
        ("step", ".", "Next line of the script"),
        ("step_back", ",", "Take back the last script line"),
        ("record", "Q", "Write this run as a script"),
    ),
    "General": (
        ("save", "s ctrl+s", "Save"),
        ("save_as", "S", "Save under another name"),
        ("palette", "ctrl+p ;", "Command palette"),
        ("help", "? f1", "Help: keys and legend"),
        ("redraw", "ctrl+l", "Redraw the screen"),
        ("quit", "q", "Quit"),
    ),
}
ACTIONS = tuple(
    Action(name, tuple(keys.split()), description, group)
    for group, rows in _GROUPS.items()
    for name, keys, description in rows
)
CURSOR_ACTIONS = frozenset(action.name for action in ACTIONS if action.group == "Cursor")
INTERRUPT_KEYS = ("ctrl+c", "ctrl+q")
"""These quit from anywhere, and cannot be given away."""


class Keymap:
    def __init__(self, overrides: Mapping[str, tuple[str, ...]], source: str = "keys") -> None:
        """A key that the user gives to one action is taken from the action that had it."""
        self.actions = {action.name: action for action in ACTIONS}
        claimed: dict[str, str] = {}
        for name, keys in overrides.items():
            if name not in self.actions:
                raise InputError(
                    f"{source}: there is no action '{name}': choose from {', '.join(self.actions)}"
                )
            for key in keys:
                if key in INTERRUPT_KEYS or not (is_text(key) or _NAMED_KEY.fullmatch(key)):
                    raise InputError(
                        f"{source}: '{key}' cannot be the key for {name}: use one character, "
                        "or a name such as f2, space or ctrl+e"
                    )
                if claimed.setdefault(key, name) != name:
                    raise InputError(f"{source}: '{key}' is given to both {claimed[key]} and {name}")
        for name, action in self.actions.items():
            kept = tuple(key for key in action.keys if key not in claimed)
            self.actions[name] = replace(action, keys=overrides.get(name, kept))
        self._by_key = {key: action.name for action in self.actions.values() for key in action.keys}

    def action(self, key: str) -> str | None:
        return self._by_key.get(key)

    def label(self, name: str, count: int = 1) -> str:
        """An action's first keys, as they are written on screen."""
        return " ".join(_SHORT_NAMES.get(key, key) for key in self.actions[name].keys[:count]) or "(no key)"


def is_text(key: str) -> bool:
    return len(key) == 1 and key.isprintable() and key != " "


def step_through(action: str | None, position: int, page: int, last: int) -> int:
    """Where a cursor action leads in a list."""
    steps = {"up": -1, "down": 1, "page_up": -page, "page_down": page, "first": -last, "last": last}
    return max(0, min(last, position + steps.get(action or "", 0)))
