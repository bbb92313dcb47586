"""A Z3 that cannot be used is told from one that is missing."""

import sys

import pytest

from engines.errors import EngineUnavailable
from engines.rules.space import Space
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from tests.support.tiny import figure_4


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("raise ModuleNotFoundError(name='z3')", "is not installed"),
        ("import lacking_helper", r"is installed and does not load \(No module named 'lacking_helper'\)"),
        ("raise Exception('libz3.so not found')", r"does not load \(libz3.so not found\)"),
        ("get_version = lambda: (4, 11, 2, 0)", "is at 4.11.2"),
    ],
)
def test_an_unusable_z3_says_what_is_wrong(source, words, tmp_path, monkeypatch):
    (tmp_path / "z3.py").write_text(source, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "z3", None)  # so that the real one, or its absence, comes back
    del sys.modules["z3"]
    with pytest.raises(EngineUnavailable, match=f"needs Z3 4.12.4 or later.*{words}"):
        create_engine(Space(figure_4()), EngineOptions("smt"))
