"""The rules in SMT-LIB. Z3 parses text many times faster than its Python API builds terms."""

import math
from collections.abc import Iterable, Iterator

from engines.rules.rows import Row, Variable, class_rows
from engines.rules.space import Space

_MAX_PSEUDO_BOOLEAN = 2**30


def name(variable: Variable) -> str:
    return f"x{variable[0]}_{variable[1]}"


def any_of(variables: Iterable[Variable]) -> str:
    return f"(or false {' '.join(map(name, variables))})"


def statements(space: Space) -> Iterator[str]:
    for slot, allowed in enumerate(space.allowed):
        values = dict.fromkeys(((slot, value) for value in allowed.nonzero()[0].tolist()), 1)
        for variable in (*values, *((slot, -1 - order) for order in range(len(space.orders)))):
            yield f"(declare-const {name(variable)} Bool)"
        yield _assertion(Row("slot", None, values, 1, exact=True))
    yield from map(_assertion, class_rows(space))


def _assertion(row: Row) -> str:
    if not row.terms:
        return f"(assert {str(row.bound == 0 if row.exact else row.bound >= 0).lower()})"
    # A negative term is a positive one on the negated variable.
    unit = 1 if row.exact else math.gcd(*row.terms.values())
    bound = (row.bound - sum(factor for factor in row.terms.values() if factor < 0)) // unit
    factors = [abs(factor) // unit for factor in row.terms.values()]
    literals = [name(v) if factor > 0 else f"(not {name(v)})" for v, factor in row.terms.items()]
    if bound < 0:
        return "(assert false)"
    if max(bound, sum(factors)) < _MAX_PSEUDO_BOOLEAN:
        relation = f"(_ {'pbeq' if row.exact else 'pble'} {bound} {' '.join(map(str, factors))})"
        return f"(assert ({relation} {' '.join(literals)}))"
    # Z3's pseudo-Boolean theory has 32 bits, which weights in odd grams overflow.
    amounts = " ".join(
        f"(ite {literal} {factor} 0)" for literal, factor in zip(literals, factors, strict=True)
    )
    return f"(assert (<= (+ 0 {amounts}) {bound}))"
