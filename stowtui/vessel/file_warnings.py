"""Warnings about a file, one line for each kind however many records it concerns."""

from engines.problem.words import some


class FileWarnings:
    def __init__(self) -> None:
        self._examples: dict[str, dict[str, None]] = {}

    def add(self, kind: str, example: str = "") -> None:
        examples = self._examples.setdefault(kind, {})
        if example:
            examples[example] = None

    def summary(self) -> tuple[str, ...]:
        return tuple(
            f"{kind}: {some(list(examples))}" if examples else kind
            for kind, examples in self._examples.items()
        )
