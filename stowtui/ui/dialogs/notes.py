"""What is assumed, doubtful or not checked."""

from collections.abc import Iterator, Sequence

from engines.problem.naming import tonnes
from engines.problem.words import some
from engines.ship.segregation import screening_notes
from stowtui.configurator.balance_words import LOADING_COMPUTER, is_estimate
from stowtui.document import Document, Location, location_notes


def notes_text(document: Document, location: Location | None = None) -> str:
    """About the ship, and first about a location of it."""
    ship, special = document.ship, location.problem.containers if location else ()
    used = [
        f"{title} (as {use})" if title.lower() != use else title for title, use in document.columns if use
    ]
    ignored = [title for title, use in document.columns if not use]
    sections = {
        "Warnings about the file": list(document.warnings),
        "Columns of the lists": [
            f"{word}: {', '.join(dict.fromkeys(titles))}"
            for word, titles in (("Used", used), ("Ignored", ignored))
            if titles
        ],
        f"Assumed or not checked{' here' * bool(location)}": [
            *_assumptions(document, [location] if location else ship.locations),
            *screening_notes(ship.locations, ship.waiting),
            LOADING_COMPUTER,
        ],
        "Special cargo here": [f"{c.id}: {c.special}" for c in special if c.special],
    }
    blocks = (
        "\n".join([title, *(f"- {item}" for item in items)]) for title, items in sections.items() if items
    )
    return "\n\n".join(blocks)


def _assumptions(document: Document, locations: Sequence[Location]) -> Iterator[str]:
    if document.rotation_guessed:
        yield "The order of the calls is a guess from the stowed plan."
    yield from location_notes(locations)
    for rule in sorted({rule for each in locations for rule in each.problem.rules.relaxed}):
        names = [each.name for each in locations if rule in each.problem.rules.relaxed]
        yield f"The {rule} rule is switched off{f' in {some(names)}' * (len(names) < len(locations))}."
    decks = (each.problem.rules for each in locations if each.on_deck)
    for caps in dict.fromkeys(
        rules.tier_caps for rules in decks if rules.tier_caps and rules.enforces("tier")
    ):
        weights = ", ".join(map(tonnes, caps))
        yield f"In place of lashing limits, a container on deck may weigh, from level 2 up: {weights}."
    if len(document.locations) > 1 and is_estimate(document.ship):
        yield "Centres of gravity are estimated from nominal pitches, and so is the shift of moments."
