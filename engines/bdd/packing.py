"""Takes diagrams out of a manager, and puts them into another."""

from collections.abc import Sequence

import numpy as np

from engines.bdd.cache import Compiled
from engines.bdd.manager import Function, Manager
from engines.bdd.stack_rules import StackRules
from engines.rules.space import Mask

# An edge is TRUE, or a row of `nodes` plus FIRST_NODE; a negative edge is the complement.
TRUE, FIRST_NODE = 1, 2


def pack(manager: Manager, rules: Sequence[StackRules], valid: Mask) -> Compiled:
    edges: dict[Function, int] = {manager.true: TRUE}
    nodes: list[tuple[int, int, int]] = []
    roots = [[_edge(root, edges, nodes) for root in stack] for stack in rules]
    return Compiled(
        np.array(_variables(manager), dtype=str),
        np.array(nodes, dtype=np.int32).reshape(-1, 3),
        np.array(roots, dtype=np.int32).reshape(-1, len(StackRules._fields)),
        valid,
    )


def unpack(manager: Manager, compiled: Compiled) -> list[StackRules] | None:
    """None if they were compiled over other variables than the manager has."""
    if compiled.variables.tolist() != _variables(manager):
        return None
    variables = [manager.bdd.var(name) for name in _variables(manager)]
    functions = {TRUE: manager.true}

    def follow(edge: int) -> Function:
        return functions[edge] if edge > 0 else ~functions[-edge]

    for edge, (variable, low, high) in enumerate(compiled.nodes.tolist(), FIRST_NODE):
        functions[edge] = manager.bdd.ite(variables[variable], follow(high), follow(low))
    return [StackRules(*map(follow, roots)) for roots in compiled.roots.tolist()]


def _variables(manager: Manager) -> list[str]:
    return sorted(manager.bdd.vars, key=manager.bdd.level_of_var)


def _edge(function: Function, edges: dict[Function, int], nodes: list[tuple[int, int, int]]) -> int:
    if function.negated:
        return -_edge(~function, edges, nodes)
    if function not in edges:
        nodes.append((function.level, _edge(function.low, edges, nodes), _edge(function.high, edges, nodes)))
        edges[function] = len(nodes) - 1 + FIRST_NODE
    return edges[function]
