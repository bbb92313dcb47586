"""The colours of the drawing. They only repeat what a letter or sign says, and never oppose red to green."""

from dataclasses import dataclass

from rich.style import Style

# After Okabe and Ito: sky, orange, yellow, bluish green, pink, grey, then paler relatives.
_PORTS_256 = (117, 214, 229, 73, 182, 250, 111, 180, 195, 173, 147, 144)
_WEIGHTS_256 = (195, 153, 117, 75, 33)
_CYAN, _YELLOW, _BLUE = "black on cyan", "black on yellow", "bright_white on blue"
_PORTS_16 = (_CYAN, _YELLOW, _BLUE, "bright_white on magenta", "black on green")
_WEIGHTS_16 = (_YELLOW, _CYAN, _BLUE)


@dataclass(frozen=True)
class Colours:
    ports: tuple[Style, ...]
    weights: tuple[Style, ...]
    """Lightest first."""
    good: Style
    warning: Style
    breach: Style
    cursor: Style

    def port(self, number: int) -> Style:
        return self.ports[number % len(self.ports)]

    def weight(self, grams: int, lightest: int, heaviest: int) -> Style:
        return self.weights[(grams - lightest) * len(self.weights) // (heaviest - lightest + 1)]


def make_colours(theme: str, rich_colours: bool) -> Colours:
    if theme == "mono":
        return _parsed(("none",), ("none",), "bold", "bold", "bold underline", "bold reverse")
    if not rich_colours:
        good, warning = ("bold blue", "bold magenta") if theme == "light" else ("bold cyan", "bold yellow")
        return _parsed(_PORTS_16, _WEIGHTS_16, good, warning, "bold bright_white on red", "bold reverse")
    # The dark accents are mid-tones, so that an undetected light background stays legible.
    blue, orange = (26, 130) if theme == "light" else (39, 208)
    return _parsed(
        tuple(f"color(16) on color({colour})" for colour in _PORTS_256),
        tuple(f"color(16) on color({colour})" for colour in _WEIGHTS_256),
        f"bold color({blue})",
        f"bold color({orange})",
        "bold color(231) on color(124)",
        "bold color(231) on color(20)",
    )


def _parsed(ports: tuple[str, ...], weights: tuple[str, ...], *accents: str) -> Colours:
    return Colours(
        tuple(map(Style.parse, ports)), tuple(map(Style.parse, weights)), *map(Style.parse, accents)
    )
