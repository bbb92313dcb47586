"""Bay plans and work orders for a mail or a printer."""

from stowtui.printout.order_forms import order_csv, order_html, order_text, write_order
from stowtui.printout.page import render_html
from stowtui.printout.sheet import Printout, locations_to_print, make_printout
from stowtui.printout.svg import render_svg
from stowtui.printout.text import render_text
from stowtui.printout.work_order import WorkOrder, make_work_order

__all__ = [
    "Printout",
    "WorkOrder",
    "locations_to_print",
    "make_printout",
    "make_work_order",
    "order_csv",
    "order_html",
    "order_text",
    "render_html",
    "render_svg",
    "render_text",
    "write_order",
]
