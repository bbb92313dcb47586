"""Puts the parts of a location's page on the screen."""

from __future__ import annotations

from textual.geometry import Offset, Region, Size
from textual.strip import Strip

from engines.problem import Slot
from stowtui.ui import legend
from stowtui.ui.lines import Panel, flow, line
from stowtui.ui.stowing import scene as signs
from stowtui.ui.stowing import status
from stowtui.ui.stowing.grid import Grid, Layout
from stowtui.ui.stowing.side import Side
from stowtui.ui.stowing.station import Station
from stowtui.ui.views.page import FOOT_LINES

_SIDE_WIDTHS = (26, 52)
_GRID_LINES = 5
"""In a window too low for these, the foot gives up its upper lines."""


class Drawing:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._grid = Grid(station.desk.palette)
        self._side = Side(station.desk.palette)
        self._layout: Layout | None = None
        self._side_region = Region()

    def panels(self, size: Size, script: str) -> list[Panel]:
        station, palette = self._station, self._station.desk.palette
        scene = station.scene
        standing = [line((f"Script {script}", palette.good))] if script else []
        above = [self._shades(size.width - 2), *status.caveats(station), *standing]
        spare = size.height - 1 - _GRID_LINES - FOOT_LINES - 1
        above = above[max(0, len(above) - max(0, spare)) :]
        height = max(0, size.height - 1 - len(above) - 1 - FOOT_LINES)
        least, most = _SIDE_WIDTHS
        side_width = min(size.width // 2, max(least, min(most, size.width * 3 // 10)))
        self._layout = layout = Layout.of(scene, Size(size.width - side_width, height))
        left = max(layout.width, size.width - most)
        self._side_region = side = Region(left, 1, max(0, size.width - left), height)
        grid = self._grid.lines(scene, layout, station.here)
        free = max(0, height - len(grid))
        key, left_over = legend.short_legend(tuple(self._signs()), left - 2, free, palette)
        grid += [line()] * (free - len(key)) + [line(" ", row) for row in key]
        if above and left_over:
            room_left = size.width - 2 - above[0].cell_length
            above[0] = line(above[0], "    " * (room_left > 4), flow(left_over, room_left - 4))
        above.append(status.under_cursor(station))
        foot = station.foot(size, above, self._hints(bool(script)), status.advice(station))
        room = Size(side.width - 2, height)
        if station.preview:
            listed = self._side.moves(scene, room, station.preview_top)
        else:
            listed = self._side.cargo(scene, station.cargo, station.here, room, station.in_list)
        return [
            station.head(size, status.title(station), status.summary(station)),
            Panel(Region(0, 1, left, height), grid),
            Panel(side, [line(" ", row) for row in listed]),
            foot,
        ]

    def slot_at(self, at: Offset) -> Slot | None:
        inside = self._layout is not None and at.x < self._side_region.x and at.y < self._side_region.bottom
        return self._grid.slot_at(self._layout, at.x, at.y - 1) if self._layout and inside else None

    def row_at(self, at: Offset) -> int | None:
        rows = self._side.row_numbers
        listed = self._side_region.contains(*at) and at.y <= len(rows) and not self._station.preview
        return rows[at.y - 1] if listed else None

    def _shades(self, width: int) -> Strip:
        station, palette = self._station, self._station.desk.palette
        if station.by_weight:
            return legend.weight_line(*station.scene.weight_range, palette)
        problem, guessed = station.state.problem, station.workspace.document.rotation_guessed
        return legend.rotation_line(
            problem.ports, sorted({c.port for c in problem.containers}), guessed, width, palette
        )

    def _signs(self) -> list[str]:
        """Those that a newcomer needs now; help has them all."""
        station = self._station
        state, containers = station.state, station.state.problem.containers
        if station.preview:
            return [signs.MOVED]
        if station.analyst.moving:
            return [signs.VALID, signs.SWAP, signs.MORE, signs.INVALID, signs.UNDECIDED]
        wanted = {
            signs.VALID: station.hand,
            signs.INVALID: station.hand,
            signs.UNDECIDED: state.unplaced and not state.decided,
            signs.NOT_OFFERED: station.hand and state.restricted,
            legend.FORCED: state.forced,
            signs.BREACH: station.scene.breaches,
            signs.SPECIAL: any(container.special for container in containers),
            signs.LOCKED: any(c.id in state.problem.locked and not c.special for c in containers),
            signs.PLUG: any(c.reefer for c in containers)
            or any(map(state.problem.has_plug, state.problem.slots)),
            signs.ALWAYS_EMPTY: station.scene.any_stays_empty,
            signs.KEPT_EMPTY: state.kept_empty,
            signs.OPEN: not station.hand and not state.complete,
            legend.ROOM_LEFT: True,
        }
        return [sign for sign, applies in wanted.items() if applies]

    def _hints(self, scripted: bool) -> list[tuple[str, str]]:
        station, state = self._station, self._station.state
        if station.preview:
            return [
                ("choose", "accept"),
                ("cancel", "cancel"),
                *[("page_down", "more of the list")]
                * (2 * len(station.scene.moved) > self._side_region.height - 2),
            ]
        if station.analyst.moving:
            return [
                ("choose", "preview"),
                ("cancel", "cancel"),
                ("next_slot", "next slot"),
                ("swap", "swap"),
                ("why", "why"),
            ]
        steps = [("step", "step"), ("step_back", "back")] * scripted
        if station.in_list:
            return [
                *steps,
                ("choose", "take"),
                ("switch_pane", "grid"),
                ("find", "find"),
                ("filter", "filter"),
                ("sort", "sort"),
            ]
        common = [("undo", "undo"), ("save", "save"), ("overview", "vessel")]
        if state.feasible is False:
            return [
                *steps,
                ("repair", "repair"),
                ("why", "why"),
                *[("breaches", "breaches")] * bool(state.breaches),
                ("move", "move"),
                *common,
                ("remove", "remove"),
            ]
        if station.hand and station.occupant in state.placed:
            return [
                *steps,
                ("move", "move"),
                ("remove", "remove"),
                ("next_slot", "next"),
                ("switch_pane", "list"),
                *common,
            ]
        if station.hand and not state.complete:
            placing = [("choose", "place"), ("switch_pane", "list"), ("next_slot", "next"), ("fill", "fill")]
            return [
                *steps,
                *placing,
                ("why", "why"),
                *common,
                ("remove", "remove"),
                ("next_container", "next container"),
            ]
        return [
            *steps,
            *[("next_container", "take one"), ("fill", "fill")] * (not state.complete),
            ("move", "move"),
            ("disrupt", "disrupt"),
            *common,
            ("changes", "changes"),
            ("lift", "lift"),
            ("find", "find"),
        ]
