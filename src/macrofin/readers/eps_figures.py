"""The panels of a figure that MATLAB saved as EPS: their ticks, labels and lines, in the page's coordinates."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from macrofin.errors import InputError
from macrofin.readers.tabular.open_text import open_bytes

_WHITE = "1 GC"
_AXIS_GREY = "0.149 GC"
_LONGEST_TICK = 2
_POINT = re.compile(r"(-?[\d.]+) (-?[\d.]+) [ML]")
_TEXT = re.compile(r"\((?P<text>.*)\) t")


@dataclass
class Panel:
    """The page's y runs downwards. `texts` are the x labels, then the y labels, then any titles."""

    left: float
    bottom: float
    x_ticks: list[float] = field(default_factory=list)
    y_ticks: list[float] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    lines: dict[str, np.ndarray] = field(default_factory=dict)  # by colour, such as "0 0.447 0.741": rows of x and y

    def add_if_tick(self, points: np.ndarray) -> None:
        if len(points) != 2:
            return
        start, end = points
        if np.abs(end - start).max() >= _LONGEST_TICK:
            return
        x, y = start
        end_x, end_y = end
        if x == end_x and y == self.bottom:
            self.x_ticks.append(x)
        elif y == end_y and x == self.left:
            self.y_ticks.append(y)

    def add(self, commands: list[str], points: np.ndarray) -> None:
        for command in commands:
            match = _TEXT.fullmatch(command)
            if match:
                self.texts.append(match["text"])
        if "S" not in commands or not len(points):  # nothing is stroked
            return
        if _AXIS_GREY in commands:
            self.add_if_tick(points)
        for command in commands:
            if command.endswith(" RC"):
                colour = command.removesuffix(" RC")
                earlier = self.lines.get(colour, np.empty((0, 2)))
                self.lines[colour] = np.vstack([earlier, points])


def read_panels(path: Path) -> list[Panel]:
    """In the order in which they are drawn. A legend's box counts as one."""
    with open_bytes(path) as stream:
        _, found, drawing = stream.read().decode("latin-1").partition("%%EndPageSetup")
    if not found:
        raise InputError(f"{path}: not a figure that MATLAB saved as EPS.")
    panels: list[Panel] = []
    for block in re.split(r"^GR\s*$", drawing, flags=re.MULTILINE):
        commands = [line.strip() for line in block.splitlines()]
        matches = [_POINT.fullmatch(command) for command in commands]
        points = np.array([match.groups() for match in matches if match], dtype=float)
        if _WHITE in commands and len(points) == 4:
            x, y = points.T
            panels.append(Panel(left=x.min(), bottom=y.max()))
        elif panels:
            panels[-1].add(commands, points)
    return panels
