"""A linear row as clauses."""

from collections import defaultdict

from engines.rules.rows import Row
from engines.sat.encodings import Encoding
from engines.sat.sums import limit_sum
from engines.sat.unary import singles, total

_PLAIN_CLAUSES_UP_TO = 4  # literals; two slots of a cell and two of the cell below


def encode_row(encoding: Encoding, row: Row) -> None:
    """A slot holds one value, so those of its values that have the same factor make one literal."""
    formula = encoding.formula
    slots: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    terms = []
    for (slot, value), factor in row.terms.items():
        if value < 0:
            terms.append([(factor, encoding.flags[slot, value])])
        else:
            slots[slot][factor].add(value)
    terms += [
        [(f, encoding.among(slot, values)) for f, values in alike.items()] for slot, alike in slots.items()
    ]
    if all(abs(factor) == 1 for factor in row.terms.values()):
        literals = [sign * literal for term in terms for sign, literal in term]
        most = row.bound + sum(sign < 0 for term in terms for sign, _ in term)
        if len(literals) <= _PLAIN_CLAUSES_UP_TO:
            formula.forbid_subsets(literals, most + 1)
        else:
            total(formula, singles(literals), 0, most)
    else:
        limit_sum(formula, terms, row.bound)
