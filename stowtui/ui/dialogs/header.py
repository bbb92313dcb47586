"""Asks for what the header of a BAPLIE lacks."""

from dataclasses import replace
from functools import partial

from stowtui.document import Document
from stowtui.formats import MessageHeader, missing_facts
from stowtui.ui.dialogs.prompt import Prompt
from stowtui.ui.wording import sentence


async def ask_header(document: Document, header: MessageHeader) -> MessageHeader | None:
    """`header` with the answers; None if the user gives up saving."""

    def read(name: str, text: str) -> MessageHeader:
        return replace(header, **{name: text})

    facts = missing_facts(document, header)
    known = {"this_port": document.this_port, "next_port": next(iter(document.ports), "")}
    for number, fact in enumerate(facts, 1):
        advice = (
            f"For the header of the BAPLIE, {number} of {len(facts)}. Such as {fact.example}.\n"
            "Leave it empty if it is not known. esc does not save."
        )
        prompt = Prompt(sentence(fact.label), partial(read, fact.name), advice, known.get(fact.name, ""))
        if (answer := await prompt.ask()) is None:
            return None
        header = answer
    return header
