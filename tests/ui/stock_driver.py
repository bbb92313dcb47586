"""The program as if Textual had lost a private part that our driver uses: python -m tests.ui.stock_driver"""

import sys

import textual.drivers.linux_driver  # noqa: F401 (Textual's own driver keeps its parser)

from stowtui.cli import main

if __name__ == "__main__":
    sys.modules["textual._xterm_parser"] = None
    main()
