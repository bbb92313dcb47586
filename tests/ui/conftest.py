import pytest
from textual.css.stylesheet import Stylesheet

_parsed = {}


@pytest.fixture(autouse=True)
def shared_style_sheets(monkeypatch):
    """Each application would parse the same ones again."""
    parse = Stylesheet._parse_rules

    def parse_once(self, *source, **options):
        if (key := (*source, *options.items())) not in _parsed:
            _parsed[key] = parse(self, *source, **options)
        return _parsed[key]

    monkeypatch.setattr(Stylesheet, "_parse_rules", parse_once)


@pytest.fixture(autouse=True)
def usual_terminal_and_folder(monkeypatch, tmp_path):
    for name in ("NO_COLOR", "COLORFGBG", "COLORTERM", "LC_ALL", "LC_CTYPE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("LANG", "C.UTF-8")
    monkeypatch.chdir(tmp_path)
