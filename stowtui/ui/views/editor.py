"""One line of text being typed."""

from rich.cells import cell_len
from textual.strip import Strip

from stowtui.ui.keyboard import Press
from stowtui.ui.lines import line
from stowtui.ui.palette import Palette


class Editor:
    def __init__(self, text: str = "") -> None:
        self.before, self.after = text, ""
        """The text on either side of the caret."""
        self._proposed = bool(text)

    @property
    def text(self) -> str:
        return self.before + self.after

    def edit(self, press: Press) -> None:
        """Typing replaces a proposal that has not been touched."""
        if press.text and self._proposed:
            self.before = ""
        self._proposed = False
        before, after = self.before, self.after
        match press.key:
            case "backspace":
                before = before[:-1]
            case "delete":
                after = after[1:]
            case "left":
                before, after = before[:-1], before[-1:] + after
            case "right":
                before, after = before + after[:1], after[1:]
            case "home" | "ctrl+a":
                before, after = "", self.text
            case "end" | "ctrl+e":
                before, after = self.text, ""
            case "ctrl+u":
                before = ""
            case "ctrl+k":
                after = ""
            case "ctrl+w":
                before = before[: before.rstrip().rfind(" ") + 1]
            case _:
                before += press.text
        self.before, self.after = before, after

    def replace(self, before: str) -> None:
        self.before, self._proposed = before, False

    def render(self, width: int, palette: Palette) -> Strip:
        style = palette.cursor if self._proposed else None
        strip = line((self.before, style), (self.after[:1] or " ", palette.cursor), self.after[1:])
        start = max(0, cell_len(self.before) + 1 - width)
        return strip.crop(start, start + width)
