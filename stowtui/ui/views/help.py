"""Help and the command palette, made from the actions that apply now."""

from collections.abc import Collection
from itertools import groupby, zip_longest

from textual.strip import Strip

from stowtui.ui.desk import Desk
from stowtui.ui.keymap import CURSOR_ACTIONS
from stowtui.ui.lines import fit, line, wrap
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.menu import Entry, Menu

_COLUMN = 37
_ARROWS = ("left", "down", "up", "right")


async def show_help(desk: Desk, names: Collection[str], introduction: str, legend: list[Strip]) -> None:
    def body(width: int) -> list[Strip]:
        heading = [line(("Legend", desk.palette.strong))] if legend else []
        signs = [*heading, *_columns([[entry] for entry in legend], width), line()] if legend else []
        return [*wrap(introduction, width), line(), *signs, *_columns(_key_groups(desk, names), width)]

    await Dialog(desk, "Help", body).run()


async def choose_action(desk: Desk, names: Collection[str]) -> str | None:
    entries = [
        Entry(action.description, name, desk.keymap.label(name))
        for name, action in desk.keymap.actions.items()
        if name in names and name not in CURSOR_ACTIONS | {"palette"}
    ]
    return await Menu(desk, "Commands", entries, search=True).run()


def _key_groups(desk: Desk, names: Collection[str]) -> list[list[Strip]]:
    keymap, palette = desk.keymap, desk.palette
    groups = []
    for title, actions in groupby((a for a in keymap.actions.values() if a.name in names), lambda a: a.group):
        rows = [line((title, palette.strong))]
        for action in actions:
            keys = keymap.label(action.name, 2 if action.name in _ARROWS else 1)
            rows.append(
                line((f"{keys} ".ljust(4 + 4 * (title == "Cursor")), palette.good), action.description)
            )
        groups.append([*rows, line()])
    return groups


def _columns(blocks: list[list[Strip]], width: int) -> list[Strip]:
    """Each block goes under the shortest column."""
    columns: list[list[Strip]] = [[] for _ in range(max(1, (width + 1) // (_COLUMN + 1)))]
    for block in blocks:
        min(columns, key=len).extend(block)
    pitch = width // len(columns)
    return [line(*(fit(cell, pitch) for cell in row)) for row in zip_longest(*columns, fillvalue=line())]
