"""HTML files that need no other, with a printed page for each drawing."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from stowtui.printout.sheet import LIST_HEADER, Printout, Sheet
from stowtui.printout.svg import drawings

# A drawing with its heading and legend fits the lower of A4 and US Letter, which leaves 190 mm.
_STYLE = """
body { font: 14px sans-serif; color: black; background: white; margin: 2em; overflow-wrap: anywhere }
h1, h2, h3, p, ul, figure { margin: 0.4em 0 }
h2 small { font-size: 0.7em; font-weight: normal; margin-left: 1em }
h2, h3 { break-after: avoid }
section { margin-top: 2em }
figure, tr, li { break-inside: avoid }
figure h2, figure p { margin: 0 }
svg { display: block; max-width: 100%; height: auto }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #999; padding: 1px 1em 1px 0; text-align: left; vertical-align: top }
.list { margin-top: 1em }
.list :is(td, th) { white-space: nowrap; padding-right: 1ch }
.order { width: 100% }
.order th, .order td { padding: 3px 1em 3px 0 }
.order :is(td, th):not(:last-child) { white-space: nowrap; width: 1% }
.order td:first-child::before { content: "\\2610\\a0" }
.order tbody th { border-bottom: 2px solid black; padding-top: 0.7em }
.order tbody tr:first-child { break-after: avoid }
.marked { font-weight: bold }
@page { size: landscape; margin: 10mm }
@page { @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
@media print {
  body { margin: 0; font-size: 9pt }
  a { color: inherit; text-decoration: none }
  section { margin: 0 }
  nav ~ section, .order ~ section, figure + figure { break-before: page }
  h3, section li { font-size: 8pt }
  figure p, .list { font-size: 7pt }
  svg { max-height: 164mm; width: auto }
}
"""


def render_html(printout: Printout, containers: bool = True) -> str:
    lines = [wrapped("ul", "li", printout.notes)]
    if len(printout.sheets) > 1:
        links = (
            f'<li><a href="#bay-{number}">{escape(sheet.title)}</a>: {escape(sheet.summary)}</li>'
            for number, sheet in enumerate(printout.sheets, 1)
        )
        lines += ["<nav><ul>", *links, "</ul></nav>"]
    return html_file(printout.title, [*lines, *sheets_html(printout.sheets, containers)])


def html_file(title: str, body: Iterable[str]) -> str:
    head = (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<h1>{escape(title)}</h1>"
    )
    return "\n".join([head, *body, "</body>\n</html>\n"])


def sheets_html(sheets: Sequence[Sheet], containers: bool) -> Iterator[str]:
    for number, sheet in enumerate(sheets, 1):
        yield f'<section id="bay-{number}">'
        for caption, svg in drawings(sheet):
            about = escape(". ".join(filter(None, (sheet.summary, caption))))
            legend = escape(" ".join(line.removesuffix(".") + "." for line in sheet.legend))
            yield f"<figure><h2>{escape(sheet.title)} <small>{about}</small></h2>"
            yield f"{svg}\n<p>{legend}</p></figure>"
        for heading, lines in sheet.sections.items():
            yield f"<h3>{heading}</h3>{wrapped('ul', 'li', lines)}"
        if containers and sheet.containers:
            width = sum(
                max(map(len, cells)) + 1 for cells in zip(LIST_HEADER, *sheet.containers, strict=True)
            )
            yield f'<div class="list" style="columns: {width}ch">'
            yield f"<table><thead>{wrapped('tr', 'th', LIST_HEADER)}</thead>"
            yield from (wrapped("tr", "td", row) for row in sheet.containers)
            yield "</table></div>"
        yield "</section>"


def wrapped(outer: str, inner: str, texts: Iterable[str], kind: str = "") -> str:
    start = f'<{outer} class="{kind}">' if kind else f"<{outer}>"
    return f"{start}{''.join(f'<{inner}>{escape(text)}</{inner}>' for text in texts)}</{outer}>"
