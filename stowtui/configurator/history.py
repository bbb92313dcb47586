"""The steps that undo and redo walk along."""

from stowtui.configurator.stowage import Stowage


class History:
    def __init__(self, start: Stowage) -> None:
        self._steps = [(start, "")]
        self._position = 0

    @property
    def current(self) -> Stowage:
        return self._steps[self._position][0]

    @property
    def can_undo(self) -> bool:
        return self._position > 0

    @property
    def can_redo(self) -> bool:
        return self._position + 1 < len(self._steps)

    def push(self, stowage: Stowage, description: str) -> None:
        self._position += 1
        self._steps[self._position :] = [(stowage, description)]

    def undo(self) -> str:
        """Returns the description of the step."""
        self._position -= 1
        return self._steps[self._position + 1][1]

    def redo(self) -> str:
        self._position += 1
        return self._steps[self._position][1]
