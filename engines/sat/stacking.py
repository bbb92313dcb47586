"""Overlap, support, evenness and overstow as clauses."""

from collections import defaultdict

from engines.rules.rows import OVERSTOWING, RowWriter
from engines.sat.encodings import Encoding
from engines.sat.unary import singles, total


def encode_stacking(encoding: Encoding) -> None:
    space, formula = encoding.space, encoding.formula
    overstowing: dict[int, int] = defaultdict(formula.variable)
    for row in RowWriter(space, space.classes, space.allowed).stacking():
        # A slot holds one value, so its terms, which are all 1 or all -1, add up to one literal.
        values: dict[tuple[int, int], set[int]] = defaultdict(set)
        terms = []
        for (slot, value), sign in row.terms.items():
            if value == OVERSTOWING:
                terms.append((sign, overstowing[slot]))
            else:
                values[slot, sign].add(value)
        terms += [(sign, encoding.among(slot, group)) for (slot, sign), group in values.items()]
        literals = [sign * literal for sign, literal in terms]
        most = row.bound + sum(sign < 0 for sign, _ in terms)
        if row.stack is None:
            total(formula, singles(literals), 0, most)
        else:
            formula.forbid_subsets(literals, most + 1)
