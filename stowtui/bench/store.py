"""The results file: a header, then one JSON line for each finished case, so that a run can be resumed."""

import json
import os
from dataclasses import asdict
from pathlib import Path

from engines.errors import InputError
from stowtui.bench.record import Ending, Record
from stowtui.bench.stopwatch import Sample

_HEADER = json.dumps({"format": "stowtui bench results", "version": 1}).encode()


class Store:
    def __init__(self, path: Path | None) -> None:
        """Without a path it keeps nothing."""
        self._path = path
        self.records: dict[str, Record] = {}
        self.damaged = 0
        """Lines that could not be read, such as one torn by a kill. Their cases are measured again."""
        self._append(b"")
        header, *lines = (path.read_bytes() if path else b"").split(b"\n")
        if not header and not lines:
            self._append(_HEADER)
        elif header.strip() != _HEADER:
            raise InputError(f"{path} is not a results file of this version of bench: name another")
        for line in filter(bytes.strip, lines):
            try:
                entry = json.loads(line)
                record = Record(**entry["record"])
                record.status = Ending(record.status)
                for samples in record.series.values():
                    samples[:] = [Sample(float(wall), float(cpu), bool(done)) for wall, cpu, done in samples]
                self.records[entry["key"]] = record
            except (ValueError, KeyError, TypeError, AttributeError):
                self.damaged += 1

    def add(self, key: str, record: Record) -> None:
        # The line break comes first, which parts this line from a torn one.
        self._append(b"\n" + json.dumps({"key": key, "record": asdict(record)}).encode())

    def _append(self, data: bytes) -> None:
        try:
            with (self._path or Path(os.devnull)).open("a+b") as file:
                file.write(data)
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from error
