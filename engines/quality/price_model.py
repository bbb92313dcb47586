"""The price of a plan as terms of an integer program, beside the rules of a `ShapeModel`."""

from collections import defaultdict

from engines.problem import COLUMNS
from engines.quality.cost import PORT_PRICE, STACK_PRICE
from engines.quality.request import FillRequest, StackFacts, ports_price
from engines.solving.program import Program
from engines.solving.shape_model import ShapeModel


class PriceModel:
    """`terms` and `constant` add up to at least the price, and to just that where they are least."""

    def __init__(self, program: Program, request: FillRequest, model: ShapeModel) -> None:
        self._program, self._request, self._model = program, request, model
        self.terms: dict[int, int] = {}
        self.constant = sum(ports_price(len(stack.ports)) for stack in request.stacks)
        for stack in request.stacks:
            self._add_stack(stack)

    def _add_stack(self, stack: StackFacts) -> None:
        request, program, shapes = self._request, self._program, self._request.space.shapes
        by_port: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
        for slot in stack.slots:
            for shape, variable in self._model.shape_in[slot].items():
                by_port[shapes[shape].port][variable] = slot, shape
                if price := request.plug_price(slot, shape):
                    self.terms[variable] = price
        flags = {port: program.variable() for port in by_port if port not in stack.ports}
        for port, flag in flags.items():
            self.terms[flag] = PORT_PRICE
            self._switch(flag, stack, by_port[port])
        if not stack.ports and flags:
            if len(flags) == 1:
                self.terms[flag] += STACK_PRICE
                self._switch_weights(flag, stack)
                return
            used = program.variable()
            self.terms[used] = STACK_PRICE
            self._switch(used, stack, {v: held for each in by_port.values() for v, held in each.items()})
            self._switch_weights(used, stack)
            program.require(dict.fromkeys(flags.values(), 1) | {used: -1}, least=0)

    def _switch(self, flag: int, stack: StackFacts, held: dict[int, tuple[int, int]]) -> None:
        """Without the flag, none of these. The rows of heights only tighten the linear program."""
        space = self._request.space
        cells: dict[tuple[int, int], list[int]] = defaultdict(list)
        for variable, (slot, _) in held.items():
            for column in COLUMNS:
                if column in space.slots[slot].part.columns:
                    cells[space.slots[slot].tier, column].append(variable)
        for variables in dict.fromkeys(map(tuple, cells.values())):
            self._program.require(dict.fromkeys(variables, 1) | {flag: -1}, most=0)
        for load in stack.loads:
            if load.measure == "height":
                terms = {
                    variable: load.shares[space.slots[slot].part] * space.shapes[shape].height
                    for variable, (slot, shape) in held.items()
                }
                self._program.require(terms | {flag: -load.room}, most=0)

    def _switch_weights(self, used: int, stack: StackFacts) -> None:
        space = self._request.space
        for load in stack.loads:
            if load.measure == "weight":
                terms = {
                    variable: load.shares[space.slots[slot].part] * space.classes[value].weight
                    for variable, (slot, value) in self._model.contents[load.stack].items()
                }
                self._program.require(terms | {used: -load.room}, most=0)
