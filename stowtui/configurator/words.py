"""The words of a script line: quotes, comments, and the separators that spreadsheets write."""

import csv
import re

from engines.errors import InputError

MAX_LINE = 100_000
MAX_RECORDED_LINE = 10_000_000  # `arrange` and `amend` can name every container of a ship

_WORD = re.compile(r'"((?:[^"]|"")*)"|([^\s"#]+)|(#.*)|(")', re.DOTALL)
_TABLE_ROW = re.compile(r'\s*"?[A-Za-z]*"?\s*([,;])')
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\u201c": '"', "\u201d": '"'})


def split_words(line: str) -> list[str]:
    longest = MAX_RECORDED_LINE if line.startswith(("arrange ", "amend ")) else MAX_LINE
    if len(line) > longest:
        raise InputError(f"the line is longer than {longest:,} characters")
    line = line.translate(_INVISIBLE)
    words = _cells(line, row[1]) if (row := _TABLE_ROW.match(line)) else _spaced(line)
    # A spreadsheet quotes a whole comment that holds its separator.
    return [] if words and words[0].startswith("#") else words


def quote(word: str) -> str:
    return '"' + word.replace('"', '""') + '"' if re.search(r'^$|[\s"#,;]', word) else word


def _spaced(line: str) -> list[str]:
    words = []
    for match in _WORD.finditer(line):
        if match[4]:
            raise InputError("a quotation mark is not closed")
        if not match[3]:
            words.append(match[2] or match[1].replace('""', '"'))
    return words


def _cells(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([" ".join(line.split())], delimiter=separator, skipinitialspace=True))
    words = []
    for cell in cells:
        word, comment, _ = cell.partition("#")
        if word.strip():
            words.append(word.strip())
        if comment:
            break
    return words
