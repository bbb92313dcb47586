"""SVG shapes, added top down. The XML library does the escaping."""

import textwrap
from xml.etree.ElementTree import Element, SubElement, tostring

from rich.cells import cell_len, set_cell_size

MARGIN = 16
_LETTER_WIDTH = 0.61  # of the font size, in common monospace fonts
_SMALLEST_FONT = 6
_NARROWEST = 0.75  # condensed letters are easier to read than smaller ones, down to this


class Canvas:
    def __init__(self, width: float, title: str) -> None:
        self.width = width
        self.y: float = MARGIN
        """The top of the free space."""
        font = {"font-family": "DejaVu Sans Mono, Menlo, Consolas, monospace"}
        self._root = Element("svg", font, xmlns="http://www.w3.org/2000/svg", role="img")
        SubElement(self._root, "title").text = title
        self.add("rect", width="100%", height="100%", fill="white")

    def add(self, tag: str, **attributes: str | float) -> Element:
        named = {
            name.replace("_", "-"): value
            if isinstance(value, str)
            else str(round(value, 1)).removesuffix(".0")
            for name, value in attributes.items()
        }
        return SubElement(self._root, tag, named)

    def label(self, text: str, x: float, y: float, room: float, size: float, **style: str) -> None:
        """Centred on `x`. It narrows and shrinks to fit, and at the smallest size it is cut."""
        most = int(room / (_SMALLEST_FONT * _LETTER_WIDTH * _NARROWEST))
        if cell_len(text) > most:
            text = set_cell_size(text, most - 1) + "\u2026"
        if text:
            share = room / (max(1, cell_len(text)) * _LETTER_WIDTH * size)
            if share < 1:
                size *= min(1, share / _NARROWEST)
                style |= {"textLength": f"{room:g}", "lengthAdjust": "spacingAndGlyphs"}
            self.add("text", x=x, y=y, font_size=size, text_anchor="middle", **style).text = text

    def paragraph(self, text: str, size: float = 11, **style: str) -> None:
        letters = int((self.width - 2 * MARGIN) / (size * _LETTER_WIDTH)) - 2
        for number, line in enumerate(textwrap.wrap(text, letters, break_on_hyphens=False)):
            self.y += size * 1.4
            self.add("text", x=MARGIN + size * bool(number), y=self.y, font_size=size, **style).text = line

    def markup(self) -> str:
        width, height = round(self.width), round(self.y + MARGIN)
        self._root.attrib |= {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
        for element in self._root:
            element.tail = "\n"
        return tostring(self._root, encoding="unicode")
