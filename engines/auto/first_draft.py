"""Where local search starts before any plan is known."""

from engines.auto.layout import Layout, Values


def first_draft(layout: Layout) -> Values | None:
    """Every container somewhere, from the bottom tier up, heeding only overlap."""
    values = layout.values([layout.empty] * len(layout.positions))
    cells = sorted({int(p) - int(p) % 3 for p in layout.positions}, key=lambda cell: cell % layout.span)
    cargo = [(kind, value) for value, kind in enumerate(layout.space.classes) for _ in kind.members]
    depths = layout.depths()
    cargo.sort(key=lambda entry: -depths[entry[1]])
    usable = layout.allowed[:, : layout.empty].sum(axis=1) > 0
    forties = [value for kind, value in cargo if kind.length == 40]
    twenties = [value for kind, value in cargo if kind.length == 20]
    whole = [cell for cell in cells if usable[cell + 2]]
    # The 40's keep clear of the bottom as far as the 20's need it.
    skipped = max(0, min(len(whole) - len(forties), (len(twenties) + 1) // 2))
    if len(forties) > len(whole):
        return None
    values[[cell + 2 for cell in whole[skipped : skipped + len(forties)]]] = forties
    halves = [
        p for c in cells if values[c + 2] == layout.empty for p in (c, c + 1) if values[p] == layout.empty
    ]
    halves.sort(key=lambda position: not usable[position])
    if len(twenties) > len(halves):
        return None
    values[halves[: len(twenties)]] = twenties
    return values
