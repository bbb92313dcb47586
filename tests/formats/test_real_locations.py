import pytest

from engines.checker import check_plan
from stowtui.formats import read_document
from tests.support.shared_data import DATA, needs_data, real_expected

pytestmark = needs_data


def test_the_checker_agrees_with_every_expected_row():
    found, expected = {}, {}
    for row in real_expected():
        (location,) = read_document(DATA / "real" / row["file"]).locations
        rules = {breach.rule for breach in check_plan(location.problem, location.plan)}
        found[row["file"]] = {"support" if rule == "even" else rule for rule in rules}
        expected[row["file"]] = set(row["stored_plan_breaks"].split(",")) - {"-"}
    assert len(found) == 156
    assert found == expected


@pytest.mark.parametrize(("folder", "files", "containers"), [("hard", 20, 1764), ("grid", 309, 15225)])
def test_generated_locations_open_with_only_the_loaded_containers_placed(folder, files, containers):
    documents = [read_document(path) for path in (DATA / folder).iterdir()]
    assert len(documents) == files
    assert sum(document.container_count for document in documents) == containers
    assert all(d.locations[0].plan == d.locations[0].problem.locked for d in documents)
