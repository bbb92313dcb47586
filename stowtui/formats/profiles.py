"""Vessel profiles of either format, told apart by content."""

from engines.errors import InputError
from stowtui.formats.staf.blocks import is_staf
from stowtui.formats.staf.read import read_staf
from stowtui.vessel.profile import Profile


def is_profile(text: str) -> bool:
    return is_staf(text)


def read_profile(text: str) -> Profile:
    if is_staf(text):
        return read_staf(text)
    raise InputError("this is not a STAF profile: it has no *SHIP, *SECTION or *STACK block")
