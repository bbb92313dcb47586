"""The bay plan as one HTML file that needs no other, with a printed page for each location."""

from collections.abc import Iterable, Iterator
from html import escape

from stowtui.printout.sheet import LIST_HEADER, Printout, Sheet
from stowtui.printout.svg import grid_svg

_STYLE = """
body { font: 14px sans-serif; color: black; background: white; margin: 2em; overflow-wrap: anywhere }
h2, h3, p, ul { margin: 0.4em 0 }
section { margin-top: 2em }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse; margin-top: 1em }
th, td { border-bottom: 1px solid #999; padding: 1px 1em 1px 0; text-align: left }
@page { size: landscape }
@media print {
  body { margin: 0; font-size: 9pt }
  nav { display: none }
  section + section { break-before: page }
  svg { max-height: 130mm; break-inside: avoid }
}
"""


def render_html(printout: Printout, containers: bool = True) -> str:
    title = escape(printout.title)
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>",
        _wrapped("ul", "li", printout.notes),
    ]
    if len(printout.sheets) > 1:
        links = (
            f'<li><a href="#location-{number}">{escape(sheet.title)}</a>: {escape(sheet.summary)}</li>'
            for number, sheet in enumerate(printout.sheets, 1)
        )
        lines += ["<nav><ul>", *links, "</ul></nav>"]
    for number, sheet in enumerate(printout.sheets, 1):
        lines += [f'<section id="location-{number}">', *_sheet(sheet, containers), "</section>"]
    return "\n".join([*lines, "</body>\n</html>\n"])


def _sheet(sheet: Sheet, containers: bool) -> Iterator[str]:
    yield f"<h2>{escape(sheet.title)}</h2>\n<p>{escape(sheet.summary)}</p>"
    yield grid_svg(sheet)
    for heading, lines in sheet.sections.items():
        yield f"<h3>{heading}</h3>{_wrapped('ul', 'li', lines)}"
    if containers and sheet.containers:
        yield f"<table><thead>{_wrapped('tr', 'th', LIST_HEADER)}</thead>"
        yield from (_wrapped("tr", "td", row) for row in sheet.containers)
        yield "</table>"


def _wrapped(outer: str, inner: str, texts: Iterable[str]) -> str:
    return f"<{outer}>{''.join(f'<{inner}>{escape(text)}</{inner}>' for text in texts)}</{outer}>"
