"""The examples that ship with the program. Each can be opened by its name from any folder."""

from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "instances"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    file: str
    vessel: str | None = None
    ports: str | None = None

    @property
    def path(self) -> Path:
        return FOLDER / self.file

    @property
    def script(self) -> Path | None:
        path = FOLDER / f"{self.name}.stow"
        return path if path.is_file() else None


EXAMPLES = (
    Example("correct", "A full, valid hold to correct", "correct.toml"),
    Example("breach", "A stored plan that breaks the rules, to repair", "breach.toml"),
    Example("stow", "An empty hold to stow, with a few containers on board", "stow.toml"),
    Example(
        "vessel",
        "A small vessel: a BAPLIE with its profile",
        "vessel.edi",
        "vessel.staf",
        "NLRTM,DEHAM,PLGDN",
    ),
    Example(
        "ship",
        "A ship to correct, with deck cargo, reefers and dangerous goods",
        "ship.edi",
        "ship.staf",
        "ESALG,FRLEH,NLRTM,DEHAM,PLGDN",
    ),
    Example("figure4", "Three containers and four slots: Figure 4 of the paper", "figure4.toml"),
)


def example_path(name: str) -> Path:
    """The file of an example, or another bundled file."""
    return next((example.path for example in EXAMPLES if example.name == name), FOLDER / name)


def example_named(path: Path) -> Example | None:
    """The example that a bare name stands for, unless a file has that name."""
    return None if path.is_file() else next((e for e in EXAMPLES if e.name == str(path)), None)


def resolve_path(path: Path | str) -> Path:
    """The path itself, unless no such file exists and it names an example or one of the bundled files."""
    path = Path(path)
    if path.is_file() or len(path.parts) != 1:
        return path
    bundled = example_path(path.name)
    return bundled if bundled.is_file() else path
