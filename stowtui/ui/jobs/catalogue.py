"""Every job and its key. The menu, and the messages that point to a job, are built from this table."""

from typing import NamedTuple


class Errand(NamedTuple):
    key: str
    title: str
    detail: str


JOBS = {
    "swap": Errand(
        "s",
        "Swap two containers",
        "By their numbers, anywhere on the ship. Others move only if they must, and you see it first.",
    ),
    "add": Errand(
        "a", "Add a late container", "Give its number, type, weight and port. The best slot is proposed."
    ),
    "edit": Errand(
        "e",
        "Correct or cancel one container",
        "Its weight or VGM, its port, a reefer's set point, or the class of dangerous goods.",
    ),
    "update": Errand(
        "u",
        "Apply a file of weights or cancellations",
        "A spreadsheet or text file with container numbers. It may also give ports, types and positions.",
    ),
    "unplug": Errand("p", "A plug is dead", "Choose the reefer or the slot. A repair is proposed."),
    "skip": Errand("k", "Skip a port", "Its cargo goes to another port. A repair is proposed."),
    "cargo": Errand(
        "l",
        "Load a load list",
        "A spreadsheet, COPRAR, MOVINS or BAPLIE of cargo. Slots are proposed for it.",
    ),
    "vessel": Errand(
        "v",
        "Load the vessel's profile",
        "STAF or OpenVesselDefinition gives the free cells, lids and limits. Earlier BAPLIEs give cells.",
    ),
    "rotation": Errand("r", "Set the port rotation", "The order of the calls, which decides the overstows."),
    "on_board": Errand(
        "o",
        "Mark the cargo already on board",
        "What was loaded at earlier ports is locked, so that no proposal orders a restow.",
    ),
    "tolerate": Errand(
        "t",
        "Tolerate the present breaches",
        "Those that the ship arrived with then hinder no other work. Nothing may add to them.",
    ),
    "compare": Errand(
        "c",
        "Compare with the terminal's final BAPLIE",
        "Lists what differs from this plan, and steps through it on the ship. Nothing changes.",
    ),
    "order": Errand("w", "Write the work order", "What the terminal must do, since the file was opened."),
}
