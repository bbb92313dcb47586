"""The text format of the slot-planning benchmarks by Delgado and others."""
