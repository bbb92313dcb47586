import pytest
from textual.events import Key, Paste

from stowtui.ui import driver
from stowtui.ui.terminal import has_256_colours, is_unicode
from tests.ui.terminal_process import TerminalProcess

NOISE = [
    "\x1b[<32;NaN;NaNM",
    "\x1b[<0;NaN;NaNm",
    "\x1b[<NaN;3;4M",
    "\x1b[<35;undefined;nullM",
    "\x1b[<0;-Infinity;InfinityM",
    "\x1b[<0;12.5;3e+21M",
    "\x1b[<0;-3;4M",
    "\x1b[<;;M",
    "\x1b[<0;1M",
    f"\x1b[<0;{'9' * 40};1M",
    "\x1b[32;NaN;NaNM",
    "\x1b[32;5;NaNM",
    "\x1b[M q\ufffd",
    "\x1b[M\x00\x00\x00",
    "\x1b[?62;4c",
    "\x1b[0n",
    "\x1b[99~",
    "\x1b[113;5A",
    "\x1b[99999999999u",
    "\x1b[<32;Na\x1b[<32;NaN;NaNM",
]


@pytest.fixture
def arriving(monkeypatch):
    """The events for pieces of input; a number among them is a pause in seconds."""
    now = [0.0]
    monkeypatch.setattr(driver, "time", type("Clock", (), {"monotonic": lambda: now[0]}))

    def events(*pieces):
        parser, found = driver._FilteredParser(), []
        for piece in pieces:
            now[0] += 0 if isinstance(piece, str) else piece
            found += [*parser.feed(piece if isinstance(piece, str) else ""), *parser.tick()]
        return [
            e.key if isinstance(e, Key) else e.text if isinstance(e, Paste) else type(e).__name__
            for e in found
        ]

    return events


@pytest.mark.parametrize("noise", NOISE)
def test_what_is_no_key_is_ignored_however_it_is_split(arriving, noise):
    assert arriving(f"a{noise}b") == arriving("a", *noise, "b") == ["a", "b"]
    assert arriving(noise[:3], 0.5, noise[3:], "b") == ["b"]


def test_a_report_that_is_cut_short_is_dropped(arriving):
    assert arriving("\x1b[<32;Na", 2, "q") == ["q"]
    assert arriving("\x1b[<32;Na\r") == ["enter"]
    assert arriving("\x1b]11;rgb:0000/0000/0000\x07q") == ["q"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\x1b[A\x1bOB\x1b[1;5C\x1b[Z\x1b[3~", ["up", "down", "ctrl+right", "shift+tab", "delete"]),
        ("\x1bOP\x1b[[A\x1b[15~\x1b[97;5u", ["f1", "f1", "f5", "ctrl+a"]),
        (
            "\x1b[<0;3;4M\x1b[<0;3;4m\x1b[<65;3;4M\x1b[I",
            ["MouseDown", "MouseUp", "MouseScrollDown", "AppFocus"],
        ),
        ("\x1b[200~NaN M\x1b[201~", ["NaN M"]),
        (
            "\x1bq\x1b\x1b[A\x1b]\x1bP",
            ["escape", "q", "escape", "up", "escape", "right_square_bracket", "escape", "P"],
        ),
        ("\x1b", ["escape"]),
    ],
)
def test_keys_clicks_and_pastes_pass(arriving, text, expected):
    assert arriving(text, 0.2) == arriving(*text, 0.2) == expected


def test_the_real_program_takes_no_key_from_them():
    with TerminalProcess("figure4") as terminal:
        terminal.expect("0/3 placed")
        terminal.type(f":place C1 {''.join(NOISE)}2.1\r")
        terminal.expect("1/3 placed")


def test_windows_terminal_is_known_without_a_locale():
    assert (is_unicode({"WT_SESSION": "1"}), has_256_colours({"WT_SESSION": "1"})) == (True, True)
    assert (is_unicode({}), is_unicode({"WT_SESSION": "1", "LANG": "C"})) == (False, False)
