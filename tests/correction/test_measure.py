from collections import Counter

from engines.problem.generator import generate
from engines.solving.options import EngineOptions
from stowtui.bench.correction import measure
from stowtui.document import Location


def test_every_move_is_timed_to_its_preview_and_to_its_answer():
    location = Location("1", *generate(14, 10, 5, seed=1))
    names = Counter(name for name, _ in measure(location, EngineOptions(), seconds=60, moves=8))
    assert names["preview"] == names["reach"] == names["minimal"] + names["refusal"] == 8
    assert names["why"] >= max(1, names["refusal"])
