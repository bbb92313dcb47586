"""Colours. They only repeat what a letter or sign already says, and never oppose red to green.

The terminal's own background and text colour are kept. Indexed colours serve truecolour terminals
too, in half the bytes.
"""

from __future__ import annotations

from dataclasses import dataclass

from rich.style import Style

# After Okabe and Ito: sky, orange, yellow, bluish green, pink, grey, then paler relatives.
_PORTS_256 = (117, 214, 229, 73, 182, 250, 111, 180, 195, 173, 147, 144)
_WEIGHTS_256 = (195, 153, 117, 75, 33)
_PORTS_16 = (
    "black on cyan",
    "black on yellow",
    "bright_white on blue",
    "bright_white on magenta",
    "black on green",
)
_WEIGHTS_16 = ("black on yellow", "black on cyan", "bright_white on blue")
_BOLD = Style(bold=True)


@dataclass(frozen=True)
class Palette:
    ports: tuple[Style, ...]
    weights: tuple[Style, ...]
    """Lightest first."""
    faint: Style
    good: Style
    warning: Style
    breach: Style
    bar: Style
    cursor: Style
    strong: Style = _BOLD

    def port(self, number: int) -> Style:
        return self.ports[number % len(self.ports)]


def make_palette(theme: str, rich_colours: bool) -> Palette:
    if theme == "mono":
        return _palette(
            ("none",), ("none",), "dim", "bold", "bold", "bold underline", "reverse", "bold reverse"
        )
    if not rich_colours:
        good, warning = ("bold blue", "bold magenta") if theme == "light" else ("bold cyan", "bold yellow")
        return _palette(
            _PORTS_16,
            _WEIGHTS_16,
            "dim",
            good,
            warning,
            "bold bright_white on red",
            "reverse",
            "bold reverse",
        )
    # The dark accents are mid-tones, so that an undetected light background stays legible.
    blue, orange, bar_text, bar = (26, 130, 16, 252) if theme == "light" else (39, 208, 255, 238)
    return _palette(
        tuple(f"color(16) on color({colour})" for colour in _PORTS_256),
        tuple(f"color(16) on color({colour})" for colour in _WEIGHTS_256),
        "dim",
        f"bold color({blue})",
        f"bold color({orange})",
        "bold color(231) on color(124)",
        f"color({bar_text}) on color({bar})",
        "bold color(231) on color(20)",
    )


def _palette(ports: tuple[str, ...], weights: tuple[str, ...], *accents: str) -> Palette:
    return Palette(
        tuple(map(Style.parse, ports)), tuple(map(Style.parse, weights)), *map(Style.parse, accents)
    )
