import random

import pyte
import pytest

from stowtui.ui.frames import FrameCutter

WIDTH, HEIGHT = 24, 6
STYLES = ("", "1", "39;49", "7", "4", "38;5;39", "38;5;16;48;5;49", "1;38;2;4;49;7;44")
WORDS = {"a": 1, "bc": 2, " ": 1, "   ": 3, "│": 1, "箱": 2, "港": 2, "e\u0301": 1}


def looks(screen):
    """A blank shows only its background, reverse and underline."""
    cells = (screen.buffer[y][x] for y in range(HEIGHT) for x in range(WIDTH))
    return [(c.bg, c.reverse and c.fg, c.underscore) if c.data == " " else c for c in cells]


def frame(rows):
    lines = ("".join(f"\x1b[{s}m{word}\x1b[0m" if s else word for word, s in row) for row in rows)
    return "\n".join(f"\x1b[{y};1H{line}" for y, line in enumerate(lines, 1)) + "\x1b[1;1H"


def filled(rng, row):
    while (room := WIDTH - sum(WORDS[word] for word, _ in row)) != 0:
        row = [*row, (rng.choice(list(WORDS)), rng.choice(STYLES))] if room > 0 else row[:-1]
    return row


@pytest.mark.parametrize("seed", range(6))
def test_the_terminal_shows_what_the_whole_frames_would_give(seed, monkeypatch):
    monkeypatch.setattr("stowtui.ui.frames._LONG_FRAME", 0 if seed % 2 else 10**6)
    rng, cutter = random.Random(seed), FrameCutter()
    whole, cut = pyte.Screen(WIDTH, HEIGHT), pyte.Screen(WIDTH, HEIGHT)
    for screen in (whole, cut):
        screen.reset_mode(pyte.modes.DECAWM)  # as Textual does
    rows = [filled(rng, []) for _ in range(HEIGHT)]
    for _ in range(40):
        y = rng.randrange(HEIGHT)
        rows[y][rng.randrange(len(rows[y]))] = rng.choice(list(WORDS)), rng.choice(STYLES)
        rows[y] = filled(rng, rows[y])
        if rng.random() < 0.4:
            rows.insert(rng.randrange(HEIGHT), rows.pop(y))
        pyte.Stream(whole).feed(frame(rows))
        pyte.Stream(cut).feed(cutter.changes(frame(rows)))
        assert looks(cut) == looks(whole)
        assert cutter.changes(frame(rows)) == ""


@pytest.mark.parametrize("step", [-3, 3])
def test_a_scroll_sends_only_the_lines_that_come_into_sight(step):
    cutter, screen = FrameCutter(), pyte.Screen(80, 22)
    for first in (10, 10 + step):
        lines = ["title", *(f"<{chr(65 + n) * 70}>" for n in range(first, first + 20)), "hints"]
        sent = cutter.changes(frame([[(line.ljust(80), "")] for line in lines]))
        pyte.Stream(screen).feed(sent)
        assert [line.rstrip() for line in screen.display] == lines
    assert sent.count("<") == 3
    assert len(sent) < 300


def test_a_new_picture_wipes_the_old_one_and_leaves_the_other_lines():
    cutter, screen = FrameCutter(), pyte.Screen(80, 22)
    for picture in ("x" * 79, "  y"):
        lines = ["title", *(f"{picture}{n % 10}" for n in range(20)), "hints"]
        sent = cutter.changes(frame([[(line.ljust(80), "")] for line in lines]))
        pyte.Stream(screen).feed(sent)
        assert [line.rstrip() for line in screen.display] == lines
    assert len(sent) < 250


def test_other_output_passes_and_a_fresh_screen_is_drawn_whole():
    cutter, drawn = FrameCutter(), frame([[("abc", "1")]])
    first = cutter.changes(drawn)
    assert "abc" in first
    assert cutter.changes("\x1b[?1049h") == "\x1b[?1049h"
    assert cutter.changes(drawn) == first
