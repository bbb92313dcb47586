"""Lets a command take a group of options as one parameter."""

import functools
import inspect
from collections.abc import Callable
from typing import Any


class OptionGroup:
    """The base of a dataclass whose fields are Typer options."""


def flatten(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command as Typer must see it, with the fields of each group in place of the group."""
    groups: dict[str, tuple[type[OptionGroup], list[str]]] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command, eval_str=True).parameters.items():
        kind = parameter.annotation
        if isinstance(kind, type) and issubclass(kind, OptionGroup):
            members = inspect.signature(kind).parameters
            groups[name] = kind, list(members)
            parameters += members.values()
        else:
            parameters.append(parameter)

    @functools.wraps(command)
    def flat(**values: Any) -> Any:
        built = {
            name: kind(**{key: values.pop(key) for key in keys}) for name, (kind, keys) in groups.items()
        }
        return command(**values, **built)

    flat.__dict__["__signature__"] = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in parameters])
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flat
