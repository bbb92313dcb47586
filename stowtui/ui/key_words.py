"""Turns the flags and script words in a message into the keys that do the same.

The engines and the readers word their advice for the command line. Every message passes through here
on its way to the screen, and a test holds these patterns against all the texts in the source.
"""

import re
from functools import partial

from stowtui.ui.jobs.catalogue import JOBS
from stowtui.ui.keymap import Keymap

# A name in braces is an action's key or, after "job", the keys of a job. The first pattern to match wins.
_REWORDINGS = tuple(
    (re.compile(pattern), words)
    for pattern, words in (
        (r"give (the ship's profile, or earlier BAPLIEs of it) \(--vessel\)", r"{job vessel} loads \1"),
        (r"\(--stack-\w+\)", "({limits} sets it)"),
        (r"\(--max-overstows (\S+)\)", "({allowance} in its location allows them)"),
        (r"--max-overstows", "allowed overstows"),
        (r"\(--relax (\S+)\)", r"(type {command}relax \1)"),
        (r"give (it|this message) (with|as) --cargo( for a location)?", r"load \1 with {job cargo}"),
        (
            r"To stow a list as cargo, run: .* --cargo LIST",
            "To stow a list, open the ship's plan and press {job cargo}.",
        ),
        (r"(use|try) --engine auto", "press {engine} for the auto engine"),
        (r"(, another --encoding)?, or (fewer classes with )?--groups", ", or start with weight groups"),
        (r"use more --groups", "start with more weight groups"),
        (r"--groups (\S+) is too few", r"\1 weight groups are too few"),
        (r", or (raise --compile-\w+|`stowtui compile` beforehand)", ""),
        (r"; `stowtui convert --location` picks one", "; save it as .toml"),
        (r"--location takes", "it has"),
        (r" \(--[a-z-]+\)", ""),
        (r"`move (\S+) (\S+)` shifts", r"moving \1 there ({move}) shifts"),
        (r"`repair` finds(.*)`tolerate`", r"{repair} finds\1{job tolerate}"),
        (r": repair finds", ": {repair} finds"),
        (r"; `repair rest` mends the others", ""),
        (r"\(ask `why`\)", "({why} says why)"),
        (r"`rotation` adds a call", "{job rotation} adds a call"),
        (r"give (it|the class) like `(reefer|amend) [^`]*`", r"{job edit} gives \1"),
        (r"with `reefer NUMBER -18C` or", "with {job edit} or"),
        (r"until `underdeck [^`]*`", "until {job edit} lets it go below"),
        (r"so `underdeck` does not concern it", "so it needs no leave to go below deck"),
        (r"rule `lid`", "the lid rule"),
        (r"`lid` included", "the lid's included"),
        (r": use move\b", ": {move} moves it"),
        (r"\bunlock it first", "{lock} on it unlocks it"),
    )
)
_KEY = re.compile(r"\{(job )?(\w+)\}")


def in_keys(message: str, keymap: Keymap) -> str:
    for pattern, words in _REWORDINGS:
        message = pattern.sub(partial(_reworded, words, keymap), message)
    return message


def job_keys(name: str, keymap: Keymap) -> str:
    return f"{keymap.label('jobs')} {JOBS[name].key}"


def _reworded(words: str, keymap: Keymap, match: re.Match[str]) -> str:
    def label(key: re.Match[str]) -> str:
        return (job_keys(key[2], keymap) if key[1] else keymap.label(key[2])).replace("\\", r"\\")

    return match.expand(_KEY.sub(label, words))
