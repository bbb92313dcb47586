"""Bay plans for a mail or a printer: plain text, SVG and HTML."""

from stowtui.printout.page import render_html
from stowtui.printout.sheet import Printout, make_printout
from stowtui.printout.svg import render_svg
from stowtui.printout.text import render_text

__all__ = ["Printout", "make_printout", "render_html", "render_svg", "render_text"]
