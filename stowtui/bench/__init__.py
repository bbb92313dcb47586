"""Measures the engines: seeded walks, first answers and corrections, each in a process of its own."""
