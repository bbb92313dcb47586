import re

import pytest

from engines.checker import is_valid_plan
from engines.correction import explain_infeasible, nearest_plan
from engines.solving.budget import Budget
from stowtui.formats import read_document
from tests.support.corrections import ample
from tests.support.shared_data import DATA, needs_data, real_expected

BROKEN = [row for row in real_expected() if row["stored_plan_breaks"] != "-"]


@needs_data
@pytest.mark.parametrize("row", BROKEN, ids=lambda row: row["file"])
def test_each_broken_stored_plan_is_repaired_or_explained(row):
    (location,) = read_document(DATA / "real" / row["file"]).locations
    budget = Budget(120)
    # The first plan will do: proving the nearest is the benchmark's business.
    found = nearest_plan(location.problem, location.plan, budget, on_update=lambda _: budget.cancel.set())
    assert found.feasible is (row["feasible_from_empty"] != "no")
    if found.feasible:
        assert is_valid_plan(location.problem, found.plan)
    else:
        why = explain_infeasible(location.problem, location.plan, ample())
        assert (why.holds, why.curable, why.minimal) == (True, False, True)
        assert row["stored_plan_breaks"] in why.conflict.rules
        assert re.search(r"\d", why.summary)
