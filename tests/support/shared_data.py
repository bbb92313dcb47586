"""Real test data, which may not be copied into the project: STOWTUI_DATA, or ../shared/data."""

import csv
import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("STOWTUI_DATA", Path(__file__).resolve().parents[3] / "shared" / "data"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the shared test data is absent; set STOWTUI_DATA")


def real_expected():
    """The rows of real-expected.tsv; none where the data is absent."""
    if not DATA.is_dir():
        return []
    with (DATA / "real-expected.tsv").open() as table:
        return list(csv.DictReader(table, delimiter="\t"))
