"""With this folder on PYTHONPATH, every Python process, children too, lacks what Windows lacks.

As on Windows, a file that is open can be neither deleted nor replaced.
"""

import os
import signal
import sys
from pathlib import Path

if "WITH_PSUTIL" in os.environ:
    import psutil  # noqa: F401 (only its Linux part needs `resource`)

for name in ("fcntl", "termios", "tty", "resource", "pwd", "grp"):
    sys.modules[name] = None
for name in ("geteuid", "getgroups", "chown", "fchmod", "lockf", "setsid", "killpg", "fork"):
    delattr(os, name)
for name in ("SIGHUP", "SIGPROF", "SIGALRM", "SIGWINCH", "SIGTSTP", "alarm", "setitimer"):
    delattr(signal, name)


def refuse_open_files(event, arguments):
    if event in ("os.remove", "os.rename"):
        folder = Path(f"/proc/self/fd/{arguments[-1]}" if arguments[-1] not in (-1, None) else "")
        paths = {os.path.realpath(folder / path) for path in arguments[: len(arguments) // 2]}
        if paths & set(map(os.path.realpath, Path("/proc/self/fd").iterdir())):
            error = PermissionError(13, "The file is being used by another process")
            error.winerror = 32
            raise error


sys.addaudithook(refuse_open_files)
