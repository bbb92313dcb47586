"""Vessel profiles of either format, told apart by content."""

from engines.errors import InputError
from stowtui.formats.ovd.read import is_ovd, read_ovd
from stowtui.formats.staf.blocks import is_staf
from stowtui.formats.staf.read import read_staf
from stowtui.vessel.profile import Profile


def is_profile(text: str) -> bool:
    return is_ovd(text) or is_staf(text)


def profile_format(text: str) -> str:
    return "ovd" if is_ovd(text) else "staf"


def read_profile(text: str) -> Profile:
    if is_ovd(text):
        return read_ovd(text)
    if is_staf(text):
        return read_staf(text)
    raise InputError(
        "this is not a STAF profile, which has a *SHIP, *SECTION or *STACK block, "
        "nor an OpenVesselDefinition, which is JSON with baysData"
    )
