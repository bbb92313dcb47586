"""Every call that only some operating systems have, each with a fallback.

A facility is looked for by its name, so that a test can take it away. Late imports keep start-up quick.
"""

import io
import os
import re
import signal
import stat
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import IO, Any

_PR_SET_PDEATHSIG = 1
_CREATE_NEW_PROCESS_GROUP = 0x200
_WATCH_SECONDS = 0.05
_REPLACE_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)  # virus scanners and indexers hold a file for a moment
_HELD_OPEN = (5, 32)  # Windows' errors for a file that another program has open
_SHORTEST, _LONGEST = 1e-6, 1e8  # seconds: a timer of zero never fires, and a longer one overflows


def _module(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        return None


# Files


class FileLock:
    """Marks an open file as in use until it is released, or this process dies in any way.

    Without `flock`, the mark is an empty file beside it, which is kept open and names the process.
    """

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        self._path, self._file = path, file
        self._mark: IO[bytes] | None = None

    def acquire(self) -> bool:
        if fcntl := _module("fcntl"):
            return self._flock(fcntl, fcntl.LOCK_EX)
        # Marking comes before looking, so that two processes never both find the file free.
        self._mark = Path(f"{self._path}.{os.getpid()}-{os.urandom(4).hex()}.lock").open("xb")  # noqa: SIM115
        if self.held_by_another():
            self.release()
        return self._mark is not None

    def held_by_another(self) -> bool:
        if fcntl := _module("fcntl"):
            return not self._flock(fcntl, fcntl.LOCK_SH)
        pattern = re.compile(rf"{re.escape(self._path.name)}\.([1-9][0-9]{{0,8}})-[0-9a-f]+\.lock")
        own = self._mark and Path(self._mark.name)
        marks = (mark for mark in self._path.parent.glob("*.lock") if mark != own)
        return any(_is_live(mark, int(found[1])) for mark in marks if (found := pattern.fullmatch(mark.name)))

    def release(self) -> None:
        """Call it on closing the file, which is what ends a `flock`."""
        if self._mark is not None:
            self._mark.close()
            with suppress(OSError):
                Path(self._mark.name).unlink()
            self._mark = None

    def _flock(self, fcntl: Any, kind: int) -> bool:
        try:
            fcntl.flock(self._file.fileno(), kind | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True


def _is_live(mark: Path, pid: int) -> bool:
    try:
        if sys.platform == "win32":
            mark.unlink(missing_ok=True)  # refused while its owner lives; `os.kill` would not just look
            return False
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True


def inherit_access(draft: Path, old: os.stat_result) -> None:
    """Give a file the owner, group and mode of the one that it will replace, as far as that is allowed."""
    # Some shared drives refuse both calls, and give every file the same access anyway.
    new = draft.stat()
    if all(hasattr(os, name) for name in ("geteuid", "getgroups", "chown")):
        # Only root may give a file away; others may pass it to a group that they are in.
        if os.geteuid() == 0 and (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(draft, old.st_uid, old.st_gid)
        elif new.st_gid != old.st_gid and old.st_gid in os.getgroups():
            os.chown(draft, -1, old.st_gid)
    if new.st_mode != old.st_mode:
        draft.chmod(stat.S_IMODE(old.st_mode))


def replace_file(draft: Path, target: Path) -> None:
    """Windows refuses while any program has either file open."""
    for pause in _REPLACE_PAUSES:
        try:
            draft.replace(target)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _HELD_OPEN:
                raise
            time.sleep(pause)
    raise PermissionError("it is open in another program; close it there, or save under another name")


# The terminal


def prepare_output(stream: io.TextIOWrapper) -> None:
    """A name that the encoding lacks is still shown, and Windows writes UTF-8 to pipes and files."""
    legacy = sys.platform == "win32" and not stream.isatty() and "PYTHONIOENCODING" not in os.environ
    stream.reconfigure(encoding="utf-8" if legacy else None, errors="backslashreplace")


@contextmanager
def raw_terminal() -> Iterator[None]:
    """Keys arrive one by one and unechoed, in a Python without `termios`."""
    import subprocess

    def stty(*settings: str) -> str:
        return subprocess.run(["stty", *settings], stdout=subprocess.PIPE, text=True, check=True).stdout

    before = stty("-g").strip()
    stty("raw", "-echo", "-iexten", "opost")
    try:
        yield
    finally:
        with suppress(subprocess.CalledProcessError):  # the terminal has gone
            stty(before)


def on_hang_up(close: Callable[[], object], seconds: int) -> None:
    """When the terminal is lost, call `close` and end the process, within these seconds at the latest."""

    def handle(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_IGN)
        # The signal may have come while a lock that `close` needs was held.
        if hasattr(signal, "alarm"):
            signal.alarm(seconds)
        else:
            threading.Timer(seconds, os._exit, [signal_status(number)]).start()
        try:
            close()
        finally:
            os._exit(signal_status(number))

    signal.signal(_hang_up_signal(), handle)


def hang_up() -> None:
    """Act as if the system had said that the terminal is lost."""
    os.kill(os.getpid(), _hang_up_signal())


def _hang_up_signal() -> int:
    """Windows has none for it; Ctrl-Break and closing the window come closest."""
    return int(getattr(signal, "SIGHUP", None) or getattr(signal, "SIGBREAK", signal.SIGABRT))


def signal_status(number: int) -> int:
    """The exit status that shells give to an end by this signal."""
    return 128 + number


# Processes


def own_group() -> dict[str, Any]:
    """Arguments of `Popen` that keep Ctrl-C from the child."""
    return {"creationflags": _CREATE_NEW_PROCESS_GROUP} if sys.platform == "win32" else {"process_group": 0}


def die_with_parent() -> None:
    """Even while a library holds the GIL. Only Linux can; elsewhere a child must watch its input."""
    if sys.platform == "linux" and hasattr(signal, "SIGKILL"):
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def process_context(preload: list[str]) -> Any:
    """The `multiprocessing` context that starts clean processes soonest."""
    import multiprocessing

    if not hasattr(os, "fork") or "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(preload)
    return context


def lead_family() -> None:
    """Leave Ctrl-C to the parent, and let `kill_family` find this process's children."""
    if hasattr(os, "setsid"):
        os.setsid()
    else:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def kill_family(pid: int) -> None:
    """A process that has called `lead_family`, which may be this one, with all that it has started."""
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):  # none of them is left
            os.killpg(pid, signal.SIGKILL)
        return
    import psutil

    with suppress(psutil.Error):
        leader = psutil.Process(pid)
        for process in (*leader.children(recursive=True), leader):
            with suppress(psutil.Error):
                process.kill()


def end_after_cpu(seconds: float) -> bool:
    """Have the system end this process after so much more CPU time. False if it cannot."""
    if not hasattr(signal, "setitimer"):
        return False
    signal.setitimer(signal.ITIMER_PROF, min(max(seconds, _SHORTEST), _LONGEST))
    return True


def ended_after_cpu(status: int | None) -> bool:
    return hasattr(signal, "SIGPROF") and status == -signal.SIGPROF


# Memory


class MemoryCap:
    """Limits what this process takes beyond what it has now.

    Linux makes allocations fail. Elsewhere a thread watches, and ends the process with the given status.
    """

    def __init__(self, status: int) -> None:
        self._resource = _module("resource") if sys.platform == "linux" else None
        self._extra: int | None = None
        if resource := self._resource:
            self._start = _linux_bytes("self", "VmSize")
            self._inherited, self._hard = resource.getrlimit(resource.RLIMIT_AS)
        else:
            self._start = _resident_bytes()
            threading.Thread(target=self._watch, args=(status,), daemon=True).start()

    def set(self, megabytes: int | None) -> None:
        """None lifts it."""
        self._extra = None if megabytes is None else megabytes * 2**20
        if resource := self._resource:
            ceiling = sys.maxsize if self._inherited == resource.RLIM_INFINITY else self._inherited
            limit = self._inherited if self._extra is None else min(self._start + self._extra, ceiling)
            resource.setrlimit(resource.RLIMIT_AS, (limit, self._hard))

    def _watch(self, status: int) -> None:
        while (extra := self._extra) is None or _resident_bytes() <= self._start + extra:
            time.sleep(_WATCH_SECONDS)
        os._exit(status)


def own_peak_bytes() -> tuple[int, int]:
    """The peak of this process, and that of its largest ended child, or 0 where the system forgets it."""
    if not (resource := _module("resource")):
        return peak_bytes(os.getpid()), 0
    unit = 1 if sys.platform == "darwin" else 1024
    own, ended = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return own.ru_maxrss * unit, ended.ru_maxrss * unit


def peak_bytes(pid: int) -> int:
    """Of a running process. macOS tells only its present size."""
    if sys.platform == "linux":
        return _linux_bytes(str(pid), "VmHWM")
    import psutil

    memory = psutil.Process(pid).memory_info()
    return int(getattr(memory, "peak_wset", memory.rss))


def _resident_bytes() -> int:
    if sys.platform == "linux":
        return _linux_bytes("self", "VmRSS")
    import psutil

    return int(psutil.Process().memory_info().rss)


def _linux_bytes(process: str, name: str) -> int:
    found = re.search(rf"{name}:\s*([0-9]+)".encode(), Path(f"/proc/{process}/status").read_bytes())
    return 1024 * int(found[1]) if found else 0
