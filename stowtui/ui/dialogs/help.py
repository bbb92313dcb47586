"""The text of the help, made from the actions that apply now."""

from collections.abc import Collection, Iterator
from itertools import groupby, zip_longest

from rich.style import Style
from rich.text import Text

from stowtui.ui.keymap import Keymap
from stowtui.ui.text import STRONG, fit, line, wrap

_COLUMN = 36
_ARROWS = ("left", "down", "up", "right")


def help_lines(introduction: str, legend: list[Text], keys: list[list[Text]], width: int) -> list[Text]:
    signs = [line(("Legend", STRONG)), *_columns([[entry] for entry in legend], width), line()]
    return [*wrap(introduction, width), line(), *(signs if legend else ()), *_columns(keys, width)]


def key_groups(keymap: Keymap, names: Collection[str], style: Style) -> Iterator[list[Text]]:
    for title, actions in groupby((a for a in keymap.actions.values() if a.name in names), lambda a: a.group):
        rows = [line((title, STRONG))]
        for action in actions:
            keys = keymap.label(action.name, 2 if action.name in _ARROWS else 1)
            rows.append(line((f"{keys} ".ljust(4 + 4 * (title == "Cursor")), style), action.description))
        yield [*rows, line()]


def _columns(blocks: list[list[Text]], width: int) -> list[Text]:
    """Each block goes under the shortest column."""
    columns: list[list[Text]] = [[] for _ in range(max(1, width // (_COLUMN + 1)))]
    for block in blocks:
        min(columns, key=len).extend(block)
    pitch = width // len(columns)
    return [line(*(fit(cell, pitch) for cell in row)) for row in zip_longest(*columns, fillvalue=line())]
