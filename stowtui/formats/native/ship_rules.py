"""What the rules across locations compare a plan with, to and from the keys at the top of the file."""

from engines.errors import InputError
from engines.ship import Balance, Moments, ShipRules
from engines.ship.ship import TONNE_METRE
from stowtui.amounts import TONNE, in_units
from stowtui.formats.native.table import Table
from stowtui.formats.text import at

KEYS = ("lifts", "conflicts", "max_shift", "opened")
_LIMITS = {**{axis: (f"{axis}_tm", TONNE_METRE) for axis in Moments._fields}, "bay": ("bay_t", TONNE)}


def read_ship_rules(top: Table) -> ShipRules:
    lifts: set[tuple[str, str]] = set()
    for place, content in top.numbered("lifts", "lifts entry"):
        with at(place):
            table = Table(content, ("port", "containers"))
            lifts.update((name, table.name("port")) for name in table.texts("containers"))
    conflicts = set()
    for place, content in top.numbered("conflicts", "conflict"):
        with at(place):
            conflicts.add(frozenset(Table({"containers": content}, ("containers",)).texts("containers")))
    with at("'max_shift'"):
        table = Table(top.value("max_shift", {}), tuple(key for key, _ in _LIMITS.values()))
        limits = {name: table.scaled(key, unit) for name, (key, unit) in _LIMITS.items() if key in table}
    with at("'opened'"):
        opened = _balance(top.value("opened")) if "opened" in top else Balance()
    return ShipRules(frozenset(lifts), frozenset(conflicts), opened, limits)


def ship_rules_table(rules: ShipRules) -> dict[str, object]:
    lifted: dict[str, list[str]] = {}
    for name, port in sorted(rules.lifts):
        lifted.setdefault(port, []).append(name)
    limits = {_LIMITS[name][0]: in_units(most, _LIMITS[name][1]) for name, most in rules.max_shift.items()}
    opened, bays = rules.opened, sorted(rules.opened.bay_weights)
    return {
        "lifts": [{"port": port, "containers": names} for port, names in sorted(lifted.items())],
        "conflicts": sorted(map(sorted, rules.conflicts)),
        "max_shift": limits or None,
        "opened": {
            "moments_g_mm": list(opened.moments),
            "bays": bays,
            "weights_g": [opened.bay_weights[bay] for bay in bays],
            "containers": [opened.bay_counts[bay] for bay in bays],
        },
    }


def _balance(content: object) -> Balance:
    table = Table(content, ("moments_g_mm", "bays", "weights_g", "containers"))
    bays = table.integers("bays")
    weights, counts = table.integers("weights_g", len(bays)), table.integers("containers", len(bays))
    if any(amount < 0 for amount in (*weights, *counts)):
        raise InputError("a bay cannot hold less than nothing")
    moments = Moments(*table.integers("moments_g_mm", len(Moments._fields)))
    return Balance(
        sum(weights), moments, dict(zip(bays, weights, strict=True)), dict(zip(bays, counts, strict=True))
    )
