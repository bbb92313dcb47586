"""The main screens at 80x24. After a deliberate change, run with UPDATE_SNAPSHOTS=1 and read the diff."""

import os
from pathlib import Path
from string import ascii_letters

import pytest

from engines.auto.engine import AutoEngine
from stowtui.cli.options import Reading
from stowtui.configurator import Configurator, State
from stowtui.examples import example_named, example_path
from tests.ui.driving import typed, using
from tests.ui.locations import write_large

FOLDER = Path(__file__).parent / "snapshots"
SCREENS = {
    "examples": (None, []),
    "stowing": ("stow", [*["enter"] * 8, "up", "t", "t"]),
    "large": ("large", ["L", "s", "enter", "t"]),
    "moving": ("correct", ["g", *typed("0140204"), "enter", "m", "up"]),
    "preview": ("correct", ["g", *typed("0140204"), "enter", "m", "up", "enter"]),
    "breaches": ("breach", []),
    "help": ("stow", ["?"]),
    "table": ("vessel", ["T", "down"]),
    "deck": ("vessel", ["T", "end", "up", "up", "enter"]),
    "jobs": ("vessel", ["M", "down"]),
    "adding": ("vessel", ["M", "a", *typed("LATE1"), "enter", *typed("40HC 18.4t ")]),
    "rotation": ("vessel", ["M", "r", "right"]),
    "ship": ("ship", ["right"]),
    "highlight": ("ship", ["H", "r"]),
    "bay": ("ship", [*[">"] * 4, "enter"]),
    "carrying": ("ship", [*[">"] * 4, "enter", "down", "enter", "n"]),
    "openings": ("ship", [*[">"] * 4, "enter", "down", "enter", "v"]),
    "both_ends": ("ship", [*[">"] * 4, "enter", "down", "enter", "N", "enter"]),
}


def colour_map(strips):
    """The screen again, with a letter for each style."""
    letters, rows = {"none": " "}, []
    for strip in strips:
        cells = [str(segment.style or "none") for segment in strip for _ in segment.text]
        rows.append(
            "".join(letters.setdefault(cell, ascii_letters[len(letters) - 1]) for cell in cells).rstrip()
        )
    return "\n".join([*rows, *(f"{letter}: {style}" for style, letter in list(letters.items())[1:])]) + "\n"


@pytest.mark.parametrize("look", ["colour", "ascii"])
@pytest.mark.parametrize("name", SCREENS)
async def test_the_screen_is_as_recorded(name, look, monkeypatch, tmp_path):
    monkeypatch.setattr(State, "ms", property(lambda _: 3.0, lambda *_: None))
    monkeypatch.setattr(AutoEngine, "label", "auto")  # whether or not its kernel is compiled
    # Which of several good plans would guide the cursor depends on the solver and the clock.
    monkeypatch.setattr(Configurator, "plan_ahead", lambda self, _: self.state)
    file, keys = SCREENS[name]
    reading = (
        Reading(vessel=[example_path("vessel.staf")], ports="NLRTM,DEHAM,PLGDN") if file == "vessel" else None
    )
    if file == "ship":
        reading = Reading().for_example(example_named(Path(file)))
    if look == "ascii":
        monkeypatch.setenv("NO_COLOR", "1")
    file = write_large(tmp_path / "large.toml") if file == "large" else file
    async with using(file, reading=reading, ascii=look == "ascii") as user:
        await user.press(*keys)
        shown, colours = user.screen, colour_map(user.strips)
    if look == "ascii":
        assert shown.isascii()
        assert "color" not in colours
    else:
        shown += colours
    path = FOLDER / f"{name}.{look}.txt"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(shown, "utf-8")
    assert shown == path.read_text("utf-8")
