"""The diagrams of one location, and the questions that they answer."""

from collections.abc import Sequence

from engines.bdd.cache import Compiled
from engines.bdd.counting import count_plans, counting_work
from engines.bdd.join import Join
from engines.bdd.manager import Manager
from engines.bdd.packing import pack, unpack
from engines.bdd.stack_rules import StackRules, compile_stacks
from engines.bdd.variables import Variables
from engines.rules.space import Choices, Filling, Mask, Space
from engines.solving.protocol import OnProgress

_JOINS_KEPT = 3  # sets of choices whose work is kept
_RULES_SHARE = 0.1  # of the progress bar


class LocationDiagrams:
    """Compile or load first. Choices must have passed `Domains.initial`."""

    def __init__(self, manager: Manager, space: Space, on_progress: OnProgress) -> None:
        self._variables = Variables(manager, space)
        self._on_progress = on_progress
        self._rules: list[StackRules] = []
        self._joins: dict[frozenset[tuple[int, int]], Join] = {}

    def compile(self) -> Compiled:
        space = self._variables.space
        stacks = range(len(space.problem.stacks))
        for done, rules in enumerate(compile_stacks(self._variables), 1):
            self._rules.append(rules)
            self._on_progress("compiling the stacks", _RULES_SHARE * done / len(stacks))
        join = self._join({})
        tasks = [(join.needed, stack + 1) for stack in reversed(stacks)] + [(join.live, s) for s in stacks]
        for done, (task, stack) in enumerate(tasks):
            self._on_progress("joining the stacks", _RULES_SHARE + (1 - _RULES_SHARE) * done / len(tasks))
            task(stack)
        # A tally that no plan has now is in none under any choices.
        self._rules = [rules._replace(tallies=join.live(stack)) for stack, rules in enumerate(self._rules)]
        valid = self.valid({}, stacks)
        return pack(self._variables.manager, self._rules, space.mask() if valid is None else valid)

    def load(self, compiled: Compiled) -> bool:
        rules = unpack(self._variables.manager, compiled)
        self._rules = rules or []
        return rules is not None

    def valid(self, choices: Choices, stacks: Sequence[int]) -> Mask | None:
        """The valid values of the slots of these stacks; None if no plan keeps the choices."""
        join = self._join(choices)
        return join.valid(stacks) if join.feasible else None

    def filling(self, choices: Choices) -> Filling | None:
        join = self._join(choices)
        return join.filling() if join.feasible else None

    def count(self, choices: Choices, most_work: float) -> int | None:
        """None if it takes more work than that, or too much memory. The choices must be feasible."""
        join = self._join(choices)
        try:
            return count_plans(join) if counting_work(join) <= most_work else None
        except MemoryError:
            return None

    def _join(self, choices: Choices) -> Join:
        key = frozenset(choices.items())
        if key not in self._joins:
            if len(self._joins) == _JOINS_KEPT:
                del self._joins[next(iter(self._joins))]
                self._variables.manager.tidy()
            self._joins[key] = Join(self._variables, self._rules, choices)
        return self._joins[key]
