"""Asks for the facts of a container. Each answer is tried out before its prompt closes."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from engines.errors import InputError
from engines.problem import Container
from stowtui.amounts import GRAMS, TONNE, in_units
from stowtui.configurator import Command, Outcome, commands
from stowtui.configurator.words import split_words
from stowtui.formats.cargo_text import hazard_texts, typed_set_point
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.prompt import Completions, Prompt
from stowtui.vessel.identifiers import is_iso_number, plain_number

TryOut = Callable[[Command], Awaitable[Outcome]]
"""Works a command out, and changes nothing."""
Choice = Command | Callable[[], Awaitable[Command | None]]
"""Of a menu: a command, or the further question that gives one."""

_SIZES = ("20DV", "40DV", "40HC", "45HC", "20RF", "40RH", "20TK")
_EXTRAS = "vgm, -18C (a live reefer), class 3 (dangerous) and below (if that may go in a hold)"


class CargoQuestions:
    """Each question gives None if it is cancelled."""

    def __init__(self, ports: Sequence[str], try_out: TryOut) -> None:
        self._ports, self._try_out = ports, try_out
        self._doubts: set[str] = set()
        """Those that the user has seen, and may overrule."""

    async def ask_new(self) -> commands.Add | None:
        if not self._ports:
            raise InputError("the plan has no port for a container to go to: set the rotation first")

        async def read_name(text: str) -> str:
            if not text:
                raise InputError("give its number")
            name = plain_number(text) if is_iso_number(plain_number(text)) else text
            await self._check(
                commands.Add(name, _SIZES[0], "10t", self._ports[0])
            )  # Only the name is in question.
            return name

        async def read_facts(text: str) -> commands.Add:
            await self._check(command := self._addition(name or "", text))
            return command

        name = await Prompt[str]("Container number", read_name, "Such as ABCU1234560.").ask()
        if name is None:
            return None
        advice = f"Such as {self._example}. After that you may write {_EXTRAS}."
        return await Prompt[commands.Add](
            "Type, weight, port", read_facts, advice, complete=self._complete
        ).ask()

    def corrections(self, container: Container) -> list[MenuItem[Choice]]:
        name = container.id
        items: list[MenuItem[Choice]] = [
            MenuItem(f"{name} has another weight, or a VGM", partial(self._ask_weight, container), "w"),
            MenuItem(f"{name} has another discharge port", partial(self._ask_port, name), "d"),
            MenuItem(f"{name} has another reefer setting", partial(self._ask_set_point, container), "r"),
            MenuItem(f"{name} has another dangerous goods class", partial(self._ask_class, container), "g"),
        ]
        if container.hazards:
            leave, switch = ("may go below", "on") if container.deck_only else ("must stay on", "off")
            items.append(MenuItem(f"{name} {leave} deck", commands.Underdeck(name, switch), "h"))
        return [*items, MenuItem(f"{name} is cancelled", commands.Cancel(name), "c")]

    async def _ask_weight(self, container: Container) -> Command | None:
        def command(text: str) -> Command:
            words = text.lower().split()
            weight = "".join(word for word in words if word != "vgm")
            return commands.Weight(container.id, weight, "vgm" if "vgm" in words else None)

        advice = "Such as 26.9t or 26900kg. Add vgm if it is the verified gross mass."
        proposal = f"{in_units(container.weight, TONNE):f}t{' vgm' * container.vgm}"
        return await self._ask(f"Weight of {container.id}", command, advice, proposal)

    async def _ask_port(self, name: str) -> Command | None:
        items = [MenuItem(port, commands.Port(name, port)) for port in self._ports]
        return await Menu(f"Discharge port of {name}", items, search=True).ask()

    async def _ask_set_point(self, container: Container) -> Command | None:
        advice = "Such as -18C. Or on if it is not known, or off if it needs no plug."
        command = partial(commands.Reefer, container.id)
        return await self._ask(
            f"Set point of {container.id}", command, advice, str(container.set_point or "")
        )

    async def _ask_class(self, container: Container) -> Command | None:
        def command(text: str) -> Command:
            return commands.Amend({container.id: {"imdg": text}})

        advice = "The IMDG class, such as 3 or 2.1, or 3(8) with a subsidiary label. Or none."
        return await self._ask(
            f"Class of {container.id}", command, advice, hazard_texts(container.hazards)[0]
        )

    async def _ask(
        self, label: str, command: Callable[[str], Command], advice: str, proposal: str
    ) -> Command | None:
        async def read(text: str) -> Command:
            if not text:
                raise InputError(advice)
            await self._check(answer := command(text))
            return answer

        return await Prompt[Command](label, read, advice, proposal).ask()

    async def _check(self, command: Command) -> None:
        outcome = await self._try_out(command)
        if not outcome.ok:
            raise InputError(outcome.message)
        doubts = filter(is_doubt, outcome.warning.splitlines())
        if new := [text for text in doubts if text not in self._doubts]:
            self._doubts.update(new)
            raise InputError("\n".join((*new, "Correct it, or press enter to keep it.")))

    def _addition(self, name: str, text: str) -> commands.Add:
        words = _with_units(split_words(text))
        if len(words) < 3:
            raise InputError(f"give its type, weight and discharge port, like {self._example}")
        size, weight, port, *rest = words
        details: dict[str, str] = {}
        extras = iter(word.lower() for word in rest)
        for word in extras:
            if word in ("vgm", "reefer"):
                details[word] = word
            elif word in ("below", "underdeck"):
                details["underdeck"] = "underdeck"
            elif word in ("class", "imdg", "imo") and (label := next(extras, "")):
                details["imdg"] = label.upper()
            elif any(map(str.isdigit, word)) and word[-1] in "cf":
                details |= {"reefer": "reefer", "set_point": str(typed_set_point(word))}
            else:
                raise InputError(f"'{word}' is not understood. After the port you may write {_EXTRAS}.")
        return commands.Add(name, size, weight, port_named(self._ports, port), **details)

    @property
    def _example(self) -> str:
        return f"40HC 18.4t {self._ports[0]}"

    def _complete(self, text: str) -> Completions:
        start = text.rfind(" ") + 1
        words = {0: _SIZES, 2: self._ports}.get(len(_with_units(text[:start].split())), ())
        return Completions(start, [f"{word} " for word in port_completions(words, text[start:]).words])


def is_doubt(warning: str) -> bool:
    return warning.endswith("?")


def port_completions(ports: Sequence[str], text: str) -> Completions:
    return Completions(0, [port for port in ports if port.upper().startswith(text.upper())])


def port_named(ports: Sequence[str], text: str) -> str:
    """The only one that begins so; otherwise the text, for the command to judge."""
    if not text:
        raise InputError("give a port")
    matches = port_completions(ports, text).words
    return matches[0] if len(matches) == 1 else text


def _with_units(words: Sequence[str]) -> list[str]:
    """Makes one word of "18.4 t" and of "-18 C"."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1][-1:].isdigit() and word.lower() in (*GRAMS, "c", "f"):
            joined[-1] += word
        else:
            joined.append(word)
    return joined
