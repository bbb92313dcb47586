"""Random commands on tiny locations, every answer compared with brute force."""

import random

import pytest

from engines.rules.space import Space
from stowtui import Status, commands
from tests.engines.test_engines import expected_offer
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.tiny import tiny_problem


class Truth:
    def __init__(self):
        self.problem = None

    def at(self, state):
        if state.problem != self.problem:
            self.problem, self.space = state.problem, Space(state.problem)
            self.fillings = all_fillings(self.space)
        self.choices = self.space.choices(state.placed, state.kept_empty)
        self.left = keeping(self.fillings, self.choices)
        self.valid = valid_mask(self.space, self.left)
        taken = {*state.placed.values(), *state.kept_empty}
        self.offered = {n for n, slot in enumerate(self.space.slots) if slot not in taken}
        if state.restricted:
            self.offered = expected_offer(self.space, self.choices, self.valid)
        return self

    def slots(self, value, also=()):
        return tuple(
            slot
            for n, slot in enumerate(self.space.slots)
            if (n in self.offered or slot in also) and self.valid[n, value]
        )

    def assert_matches(self, state):
        space = self.space
        unplaced = [c.id for c in state.problem.containers if c.id not in state.placed]
        assert state.decided
        assert state.feasible == bool(self.left)
        assert state.valid == {name: self.slots(space.class_of[name]) for name in unplaced}
        assert state.undecided == dict.fromkeys(unplaced, ())
        assert state.may_stay_empty == self.slots(space.empty, also=state.kept_empty)
        forced = {
            space.slots[n]: self.valid[n].argmax()
            for n in self.offered
            if self.valid[n].sum() == 1 and not self.valid[n, space.empty]
        }
        assert {slot: space.class_of[name] for name, slot in state.forced.items()} == forced
        assert not state.forced.keys() & state.placed.keys()
        assert state.complete == (bool(self.left) and len(forced) == len(unplaced))


def random_command(rng, state):
    problem = state.problem
    name, other = (rng.choice(problem.containers).id for _ in range(2))
    slot = rng.choice(problem.slots)
    valid = [(name, slot) for name, slots in state.valid.items() for slot in slots]
    if valid and rng.random() < 0.35:
        return commands.Place(*rng.choice(valid))
    fitting = rng.choice([s for s in problem.slots if s.length == problem.by_id[name].length] or [slot])
    stack = slot.stack + 1
    return rng.choice(
        [
            *[f"place {name} {fitting}", f"remove {name}", "undo", f"empty {slot}"] * 3,
            *[f"move {name} {fitting}", f"swap {name} {other}", "repair", "redo", "fill"],
            *[
                f"release {rng.choice([*sorted(state.kept_empty), slot])}",
                f"lift stack {stack}",
                "lift port B",
            ],
            *[f"lock {name}", f"unlock {name}", f"block {slot}", f"unblock {slot}", f"unplug {slot}"],
            *[f"plug {slot}", f"limit {stack} 30t", f"weight {name} 21t", f"port {name} A", "relax overstow"],
            f"restricted {rng.choice(('on', 'off'))}",
        ]
    )


def expected_acceptance(truth, state, words):
    """For the commands whose answer follows from the domains."""
    slots = {str(slot): slot for slot in state.problem.slots}
    if words[0] == "place":
        return words[1] not in state.placed and slots[words[2]] in truth.slots(truth.space.class_of[words[1]])
    if words[0] == "empty":
        return slots[words[1]] in truth.slots(truth.space.empty, also=state.kept_empty)
    if words[0] == "fill":
        return bool(truth.left)
    if words[0] == "repair":
        return bool(keeping(truth.fillings, truth.space.choices({}, state.kept_empty)))
    return None


def content(state):
    return state.problem, dict(state.placed), state.kept_empty


def walk(configurator, seed, steps=22):
    rng, truth = random.Random(seed), Truth()
    history, position = [content(configurator.state)], 0
    for _ in range(steps):
        # Commands must be decided rightly whether or not the domains were computed first.
        if (effort := rng.random()) < 0.75:
            quick = configurator.find_forced() if effort < 0.4 else None
            full = configurator.examine()
            truth.at(full).assert_matches(full)
            if quick:
                assert quick.forced_decided and (quick.feasible, quick.forced) == (full.feasible, full.forced)
        before = configurator.state
        command = str(random_command(rng, before))
        expected = expected_acceptance(truth.at(before), before, command.split())
        outcome = configurator.apply(command)
        assert outcome.status is not Status.UNDECIDED
        assert expected in (None, outcome.ok), (seed, command, outcome.message)
        if outcome.ok and command in ("undo", "redo"):
            position += 1 if command == "redo" else -1
        elif outcome.ok and not command.startswith("restricted"):
            position += 1
            history[position:] = [content(configurator.state)]
        assert content(configurator.state) == history[position]
        if outcome.ok and outcome.moves is not None:
            after = configurator.state.placed
            assert truth.at(configurator.state).left
            assert set(outcome.moves) == {
                (name, before.placed.get(name), slot)
                for name, slot in after.items()
                if before.placed.get(name) != slot
            }


@pytest.mark.parametrize(
    "engine, seeds", [("auto", range(30)), ("auto", range(30, 60)), ("sat", range(60, 70))]
)
def test_a_walk_equals_brute_force_and_its_recording_replays(opened, engine, seeds):
    for seed in seeds:
        problem = tiny_problem(seed, movable=4)
        configurator = opened(problem, engine=engine)
        walk(configurator, seed)
        final = configurator.state
        configurator.close()
        for trusted in (False, True):
            again = opened(problem)
            assert all(again.apply(line, trusted=trusted).ok for line in configurator.recording), seed
            assert content(again.state) == content(final)
            assert (again.state.can_undo, again.state.can_redo) == (final.can_undo, final.can_redo)
