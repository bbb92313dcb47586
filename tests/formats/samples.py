"""Small files and edits that the format and vessel tests share."""

import warnings
from dataclasses import replace
from pathlib import Path

from pydifact.exceptions import MissingImplementationWarning
from pydifact.parser import Parser

from engines.checker import check_plan
from engines.problem.naming import parse_slot, slot_label
from stowtui.formats import ReadOptions, read_document, write_document
from stowtui.formats.baplie.read import message_containers
from stowtui.vessel import select_location, store_location
from stowtui.vessel.manifest import manifest

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
PROFILE = INSTANCES / "vessel.staf"
TONNE = 1_000_000
_TYPES = {1: "1:911:UN:SMDG15", 2: "D:95B:UN:SMDG22", 3: "D:13B:UN:SMDG31"}

SLOT_PLANNING = """\
2 2 1 2 4 1 2
#POD
3 7
#LOCATIONS
5
#CONTAINERS_TOLOAD
0 0 0 17840.11 2.59 20 7 0 5 4
0 0 0 4000.00 2.90 40 3 1 5 0
#CONTAINERS_LOADED
1 1 1 7500.00 2.59 20 7 0 5 0
#STACKS
60000.000000 5.690000 5
30000.000000 3.090000 5
#CELLS
1 0 0 1 1 1 5
1 0 1 0 0 1 5
2 0 0 0 0 0 0
2 1 0 1 1 0 5
#SOLUTION-AFT
 2  0
 3  0
#SOLUTION-FWD
 2  0
 1  0
#INFO
anything
"""


def example(**options):
    return read_document(INSTANCES / "vessel.edi", ReadOptions(vessel=PROFILE, **options))


def box(position, number, code="42G1", kg=20000, port="NLRTM", extra="", version=2):
    """The segments of one position, each with its terminator."""
    if version == 3:
        return (
            f"LOC+147+{position}:9711:5'EQD+CN+{number}:6346:5+{code}:6346:5+++5'"
            f"MEA+AAE+VGM+KGM:{kg}'LOC+11+{port}'{extra}CNT+8:1'"
        )
    qualifier = 12 if version == 1 else 11
    return (
        f"LOC+147+{position}::5'MEA+WT++KGM:{kg}'{extra}LOC+{qualifier}+{port}'"
        f"RFF+BM:1'EQD+CN+{number}+{code}+++5'"
    )


def message(*groups, version=2):
    body = f"UNH+7+BAPLIE:{_TYPES[version]}'BGM++7+9'LOC+5+ESALG'" + "".join(groups)
    count = body.count("'") - body.count("?'") + 1
    return f"UNB+UNOA:2+A+B+260101:1200+9'{body}UNT+{count}+7'UNZ+1+9'"


def read(folder, content, name="input", **options):
    path = folder / name
    path.unlink(missing_ok=True)  # Some file systems flush a file that is overwritten.
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_document(path, ReadOptions(**options))


def saved(folder, document, name="output.edi"):
    """The bytes written and the warnings, as one text."""
    remarks = write_document(document, folder / name)
    return (folder / name).read_bytes(), "\n".join(remarks)


def parsed_independently(data):
    """The segments from UNH to UNT as pydifact reads them; their count must be the one stated."""
    with warnings.catch_warnings(action="ignore", category=MissingImplementationWarning):
        segments = [s for s in Parser().parse(data.decode()) if s.tag not in ("UNA", "UNB", "UNZ")]
    assert int(segments[-1].elements[0]) == len(segments)
    return segments


def blocked(document):
    return sorted(
        slot_label(place.problem, slot) for place in document.locations for slot in place.problem.blocked
    )


def entries(document):
    return {entry.container.id: entry for entry in manifest(document)}


def cargo(document):
    """What must survive any format."""
    return {
        name: (
            e.position,
            e.port,
            e.container.length,
            e.container.height,
            e.container.weight,
            e.container.reefer,
        )
        for name, e in entries(document).items()
    }


def message_details(data):
    return {
        name: (c.set_point, c.load_port, c.operator, c.full, c.hazards, c.overhang)
        for name, c in message_containers(data).items()
    }


def breaches(document):
    return [b for location in document.locations for b in check_plan(location.problem, location.plan)]


def edited(document, name=None, *, moves=None, containers=None, **changes):
    """`moves` maps a container to a position or to None; `containers` maps one to its new self or None."""
    location = select_location(document, name)
    by_id = {**location.problem.by_id, **(containers or {})}
    kept = {key: container for key, container in by_id.items() if container}
    problem = replace(location.problem, containers=tuple(kept.values()), **changes)
    plan = {**location.plan, **{key: to and parse_slot(problem, to) for key, to in (moves or {}).items()}}
    plan = {key: slot for key, slot in plan.items() if slot and key in kept}
    return store_location(document, replace(location, problem=problem, plan=plan))
