#!/usr/bin/python3
"""Writes the geometry of the physically based example to models/atrium.

Needs python3-numpy. Every run gives the same files.
"""

from pathlib import Path

import numpy as np

from export import number

FOLDER = Path(__file__).resolve().parents[2] / "models" / "atrium"
HALF_WIDTH, HALF_DEPTH, HEIGHT, WALL = 4.5, 4.0, 3.6, 0.25

Span = tuple[float, float]


class Shapes:
    """The lines of an OBJ file, from shapes whose z is up."""

    def __init__(self) -> None:
        self.lines = ["# Written by tools/demo/atrium.py."]
        self.count = 0

    def start(self, name: str) -> None:
        self.lines.append(f"o {name}")

    def grid(self, points: np.ndarray, normals: np.ndarray) -> None:
        """Seen from the front, its columns run right and its rows up."""
        rows, columns, _ = points.shape
        for kind, vectors in (("v", points), ("vn", normals)):
            self.lines += [f"{kind} {number(x, 3)} {number(z, 3)} {number(-y, 3)}"
                           for x, y, z in vectors.reshape(-1, 3)]
        for row, column in np.ndindex(rows - 1, columns - 1):
            first = self.count + row * columns + column + 1
            corners = first, first + 1, first + columns + 1, first + columns
            self.lines.append("f " + " ".join(f"{i}//{i}" for i in corners))
        self.count += rows * columns

    def box(self, *spans: Span) -> None:
        centre, half = np.mean(spans, axis=1), np.ptp(spans, axis=1) / 2
        for axis, side in np.ndindex(3, 2):
            out, across, up = np.roll(np.eye(3), -axis, axis=0) * [[2 * side - 1], [2 * side - 1], [1]]
            points = centre + half * [[out + u * across + v * up for u in (-1, 1)] for v in (-1, 1)]
            self.grid(points, np.tile(out, (2, 2, 1)))

    def ball(self, sides: int) -> None:
        turn, rise = np.meshgrid(np.linspace(0, 2 * np.pi, sides + 1),
                                 np.linspace(-np.pi / 2, np.pi / 2, sides // 2 + 1))
        out = np.stack([np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn), np.sin(rise)], -1)
        self.grid(0.36 * out, out)

    def save(self, name: str) -> None:
        (FOLDER / name).write_text("\n".join(self.lines) + "\n")


def room() -> Shapes:
    shapes = Shapes()
    x, y = HALF_WIDTH, HALF_DEPTH
    wide, deep, tall = (-x - WALL, x + WALL), (-y - WALL, y + WALL), (0, HEIGHT)
    for parity, name in enumerate(("pale-tiles", "dark-tiles")):
        shapes.start(name)
        for column, row in np.ndindex(int(2 * x), int(2 * y)):
            if (column + row) % 2 == parity:
                points = np.array([[(column - x + u, row - y + v, 0) for u in (0, 1)] for v in (0, 1)])
                shapes.grid(points, np.tile((0, 0, 1), (2, 2, 1)))

    shapes.start("red-wall")
    shapes.box((-x - WALL, -x), (-y, y), tall)
    shapes.start("blue-wall")
    shapes.box((x, x + WALL), (-y, y), tall)

    shapes.start("plaster")
    shapes.box(wide, (-y - WALL, -y), tall)
    shapes.box(wide, (y, y + WALL), (0, 1.1))
    shapes.box(wide, (y, y + WALL), (2.9, HEIGHT))
    for pier in ((wide[0], -3.3), (-1.5, -0.9), (0.9, 1.5), (3.3, wide[1])):
        shapes.box(pier, (y, y + WALL), (1.1, 2.9))
    roof = HEIGHT, HEIGHT + WALL
    for side in (-1, 1):
        shapes.box(wide, (side * 2.9, side * deep[1]), roof)
        shapes.box((side * 3.4, side * wide[1]), (-2.9, 2.9), roof)

    shapes.start("beams")
    for beam in np.linspace(-2.55, 2.55, 7):
        shapes.box((beam - 0.06, beam + 0.06), (-2.9, 2.9), (HEIGHT, HEIGHT + 0.16))
    shapes.start("steps")
    shapes.box((-2.7, 2.7), (0.9, 1.9), (0, 0.22))
    shapes.box((-2.7, 2.7), (1.9, 2.9), (0, 0.95))
    shapes.start("panel")
    shapes.box((x - 0.02, x), (0.6, 2.6), (1.5, 2.1))
    return shapes


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    room().save("room.obj")
    ball = Shapes()
    ball.start("ball")
    ball.ball(40)
    ball.save("ball.obj")


if __name__ == "__main__":
    main()
