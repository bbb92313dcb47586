"""BAPLIE, the UN/EDIFACT bay plan message, in SMDG versions 1.5, 2.x and 3.1."""
