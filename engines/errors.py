"""Errors whose message is written for the user."""


class StowError(Exception):
    """The base of every error that is shown as a message, without a traceback."""


class InputError(StowError):
    """A file, option or value cannot be used."""


class EngineUnavailable(InputError):
    """The chosen engine is not installed, or lacks a feature that the problem needs."""


class EngineGaveUp(StowError):
    """An engine hit a cap, was cancelled while compiling, or died. It says nothing about the problem."""


class EngineOutOfMemory(EngineGaveUp):
    """An engine hit its memory cap."""
