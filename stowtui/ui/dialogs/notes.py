"""What is assumed, doubtful or not checked."""

from stowtui.document import Document, Location


def notes_text(document: Document, location: Location | None = None) -> str:
    sections = {"Warnings about the file": list(document.warnings)}
    if location:
        problem = location.problem
        sections = {
            "Assumed or not checked here": [
                *location.notes,
                *(f"The {rule} rule is switched off." for rule in sorted(problem.rules.relaxed)),
            ],
            "Special cargo": [f"{c.id}: {c.special}" for c in problem.containers if c.special],
            **sections,
        }
    blocks = (
        "\n".join([title, *(f"- {item}" for item in items)]) for title, items in sections.items() if items
    )
    return "\n\n".join([*blocks, "Stability, lashing and segregation are never checked."])
