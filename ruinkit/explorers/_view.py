"""What an explorer is made of: sliders going in, and a description of a picture coming out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Slider:
    """One argument of an explorer's view function, and the values that it can take."""

    name: str
    label: str
    values: Sequence[float]
    default: float
    pattern: str = "{:g}"

    @property
    def texts(self) -> list[str]:
        return [self.pattern.format(value).replace("-", "−") for value in self.values]

    @property
    def start(self) -> int:
        return self.values.index(self.default)


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    log: bool = False


@dataclass(frozen=True)
class Line:
    """A curve or a set of points. Lines with one label share an entry in the legend."""

    label: str
    x: ArrayLike
    y: ArrayLike
    colour: Literal["blue", "orange", "green", "purple", "grey"] = "blue"
    style: Literal["solid", "thin", "dashed", "dotted", "points", "specks"] = "solid"


@dataclass(frozen=True)
class Plot:
    #: What the plot shows, for a reader who cannot see it.
    description: str
    x: Axis
    y: Axis
    lines: Sequence[Line]


@dataclass(frozen=True)
class View:
    plots: Sequence[Plot]
    #: The key numbers, by name, already written out.
    numbers: dict[str, str]
    #: Shown prominently, for example to say why ruin is certain.
    alert: str = ""
