"""All the stacks under one set of choices, joined so that together they take every container."""

from collections.abc import Sequence

from engines.bdd.manager import Function
from engines.bdd.stack_rules import StackRules
from engines.bdd.stack_walk import StackWalk
from engines.bdd.variables import Variables
from engines.rules.space import Choices, Mask


class Join:
    """Sets of tallies are passed along the row of stacks in both directions.

    Each is worked out when first asked for and then kept, so abandoned work resumes where it stopped.
    The choices must have passed `Domains.initial`.
    """

    def __init__(self, variables: Variables, rules: Sequence[StackRules], choices: Choices) -> None:
        self.variables = variables
        self._choices = choices
        self.unchosen = variables.kinds.unchosen(choices)
        self.left = [len(classes) for classes in self.unchosen]
        self._within = variables.tallies.within(self.left)
        self.walks: list[StackWalk] = []
        self._options: list[Function] = []
        alike: dict[tuple[object, ...], StackWalk] = {}
        for stack, (on_slots, on_tallies) in enumerate(rules):
            bits: dict[str, bool] = {}
            for slot in variables.slots_of[stack]:
                if slot in choices:
                    kind = int(variables.kinds.of_value[choices[slot]])
                    bits |= variables.fields[slot].codes[variables.code[kind]]
                    on_tallies = variables.tallies.one_fewer(on_tallies, kind)
            root, free = variables.manager.restrict(on_slots, bits), self._free(stack)
            key = (root, *(variables.fields[slot] for slot in free))
            if key not in alike:
                alike[key] = StackWalk(variables, root, free, self._within)
            self.walks.append(alike[key])
            self._options.append(alike[key].tallies & on_tallies)
        self._taken = [variables.tallies.zero]
        self._needed = [variables.tallies.only(self.left)]
        self._live: dict[int, Function] = {}

    @property
    def feasible(self) -> bool:
        if not self.walks:
            return not any(self.left)
        return bool(self.live(0) != self.variables.manager.false)

    def taken(self, stacks: int) -> Function:
        """The tallies that the first so many stacks can take."""
        while len(self._taken) <= stacks:
            options = self._options[len(self._taken) - 1]
            self._taken.append(self.variables.tallies.plus(self._taken[-1], options, self._within))
        return self._taken[stacks]

    def needed(self, stacks: int) -> Function:
        """The tallies for the first so many stacks that leave what the other stacks can take."""
        later = len(self.walks) - stacks
        while len(self._needed) <= later:
            options = self._options[-len(self._needed)]
            self._needed.append(self.variables.tallies.minus(self._needed[-1], options, self._within))
        return self._needed[later]

    def live(self, stack: int) -> Function:
        """The tallies that a stack has in complete plans."""
        if stack not in self._live:
            self._live[stack] = self._between(self.taken(stack), stack)
        return self._live[stack]

    def valid(self, stacks: Sequence[int]) -> Mask:
        """The valid values of the slots of these stacks. The choices must be feasible."""
        variables, space = self.variables, self.variables.space
        valid = space.mask()
        for number, slot in enumerate(space.slots):
            if slot.stack in stacks and (number in self._choices or number not in variables.fields):
                valid[number, self._choices.get(number, space.empty)] = True
        values = [*map(set, self.unchosen), {space.empty}]
        for stack in stacks:
            for number, kinds in zip(
                self._free(stack), self.walks[stack].kinds(self.live(stack)), strict=True
            ):
                valid[number, [value for kind in kinds for value in values[kind]]] = True
        return valid

    def filling(self) -> list[int]:
        """One complete plan. The choices must be feasible."""
        variables, space = self.variables, self.variables.space
        filling = [self._choices.get(number, space.empty) for number in range(len(space.slots))]
        used = [0] * len(self.left)
        for stack, walk in enumerate(self.walks):
            goal = self._between(variables.tallies.only(used), stack)
            for number, kind in zip(self._free(stack), walk.pick(goal), strict=True):
                if kind != variables.kinds.empty:
                    filling[number] = self.unchosen[kind][used[kind]]
                    used[kind] += 1
        return filling

    def _between(self, before: Function, stack: int) -> Function:
        fitting = self.variables.tallies.minus(self.needed(stack + 1), before, self._within)
        return self._options[stack] & fitting

    def _free(self, stack: int) -> list[int]:
        return [slot for slot in self.variables.slots_of[stack] if slot not in self._choices]
