"""Writes version 1 journals of random work, each with the ship that release 196e78b restores from it.

Run it with that release's Python, outside the checkout: `python make_journals.py 0 1 3 10 69 115`.
The numbers are seeds, and the output is `journals_v1.json`.
"""

import json
import os
import random
import shutil
import sys
import tempfile
from contextlib import suppress

import stowtui

SCOPES = ("02", "06-1", "06-2", "06-1+06-2", "06-1+06-2", "10-1")


def read(path):
    return stowtui.read_document(path, stowtui.ReadOptions(vessel=stowtui.example_path("vessel.staf")))


def summary(document):
    """One line for each hold: version 1 has no other locations."""
    return [
        " ".join(
            [
                each.name,
                *each.problem.ports,
                *sorted(each.problem.rules.relaxed),
                *(f"{c.id[-5:]}={each.plan.get(c.id, '')}" for c in each.problem.containers),
                f"{sum(c.weight for c in each.problem.containers)}g",
                *sorted(map(str, each.kept_empty)),
            ]
        )
        for each in document.locations
        if not each.on_deck
    ]


def random_line(rng, state):
    name = rng.choice(sorted(state.problem.by_id))
    slot = rng.choice([s for s in state.problem.slots if s.length == state.problem.by_id[name].length])
    usual = [f"remove {name}", f"move {name} {slot}", f"place {name} {slot}", "undo", "undo", "redo"]
    rare = ["fill", "lift stack 1", f"empty {slot}", f"weight {name} 9t", f"cancel {name}", "restricted on"]
    return rng.choice([*usual * 3, *rare, "relax height"])


def journal_of_random_work(seed):
    from stowtui.ui.files.workspace import Workspace

    from stowtui.ui.launch import Launch

    rng, path = random.Random(seed), stowtui.example_path("vessel.edi")
    launch = Launch(path, read, stowtui.Settings(), empty=seed % 3 == 0)
    work, scope = Workspace(launch, path), rng.choice(SCOPES)
    for _ in range(60):
        with suppress(stowtui.InputError):
            if rng.random() < 0.03:
                work.set_rotation(tuple(rng.sample(["NLRTM", "DEHAM", "PLGDN"], 3)))
            if rng.random() < 0.3:
                scope = rng.choice(SCOPES)
            work.apply(scope, random_line(rng, work.open(scope).state))
    work.journal.close()
    restored = Workspace(launch, path)
    (recovery,) = restored.journal.recoveries()
    log = (recovery.folder / "log.jsonl").read_text().replace(str(path), "/plans/vessel.edi")
    try:
        restored.recover(recovery)
    except stowtui.InputError:  # it journals the opening of an area that it refuses, and fails on that line
        restored = work
    shutil.rmtree(recovery.folder)
    return {"empty": launch.empty, "log": log.splitlines(), "ship": summary(restored.current())}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["XDG_STATE_HOME"]:
        print(json.dumps([journal_of_random_work(int(seed)) for seed in sys.argv[1:]], indent=1))
