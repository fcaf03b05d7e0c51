"""Geometry as patches: grids of points, each of which can have its own piece of a texture."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from noise import Field

Point = tuple[float, float, float]
Outline = list[tuple[float, float]]


@dataclass
class Texels:
    """What a paint knows about each texel. `u` runs right and `v` up, in metres."""
    u: Field
    v: Field
    width: float
    height: float
    position: Field
    seed: int


Paint = Callable[[Texels], Field]


@dataclass(frozen=True)
class Finish:
    material: str
    paint: Paint | None = None  # None: the material has its own colour or texture
    texels_per_m: float = 50


@dataclass(frozen=True)
class Lamp:
    name: str
    position: Point
    color: Point
    reach_m: float
    direction: Point | None = None  # None: a point light
    cutoff_deg: float = 0


def unit(vectors: ArrayLike) -> Field:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)


def lengths_along(grid: Field) -> Field:
    """How far each column is from the first, along the longest row."""
    steps = np.linalg.norm(np.diff(grid, axis=1), axis=2).max(axis=0)
    return np.concatenate([[0], np.cumsum(steps)])


def interpolation(knots: Field, at: Field) -> Field:
    """The matrix that takes values at the knots to values at `at`."""
    return np.stack([np.interp(at, knots, row) for row in np.eye(len(knots))], axis=1)


class Patch:
    """Seen from the front, the grid's columns run right and its rows up."""

    def __init__(self, grid: Field, finish: Finish, faces: list[Outline] | None) -> None:
        self.grid, self.finish = grid, finish
        self.u, self.v = lengths_along(grid), lengths_along(grid.swapaxes(0, 1))
        self.width, self.height = self.u[-1], self.v[-1]
        self.faces = faces or [[(u0, v0), (u1, v0), (u1, v1), (u0, v1)]
                               for v0, v1 in zip(self.v, self.v[1:])
                               for u0, u1 in zip(self.u, self.u[1:])]
        self.normals = unit(np.cross(np.gradient(grid, axis=1), np.gradient(grid, axis=0)))
        if np.allclose(grid[:, 0], grid[:, -1]):
            self.normals[:, [0, -1]] = unit(self.normals[:, :1] + self.normals[:, -1:])
        self.chart = (0.0, 0.0, 1.0, 1.0)  # left, bottom, width and height in its texture

    def resample(self, values: Field, u: Field, v: Field) -> Field:
        """Takes values on the grid to those at each `v` and each `u`."""
        return np.einsum("vr,rck,uc->vuk", interpolation(self.v, v), values,
                         interpolation(self.u, u), optimize=True)

    def corners(self, face: Outline) -> tuple[Field, Field, Field]:
        """A face's positions, normals and texture coordinates."""
        uv = np.array(face)
        across, up = interpolation(self.u, uv[:, 0]), interpolation(self.v, uv[:, 1])
        return (np.einsum("nr,rck,nc->nk", up, self.grid, across),
                unit(np.einsum("nr,rck,nc->nk", up, self.normals, across)),
                self.chart[:2] + uv / (self.width, self.height) * self.chart[2:])


@dataclass
class Scene:
    patches: list[Patch] = field(default_factory=list)
    lamps: list[Lamp] = field(default_factory=list)
    random: np.random.RandomState = field(default_factory=lambda: np.random.RandomState(7))
    origin: Field = field(default_factory=lambda: np.zeros(3))
    axes: Field = field(default_factory=lambda: np.eye(3))

    @contextmanager
    def at(self, x: float, y: float, z: float = 0, turn_deg: float = 0) -> Iterator[None]:
        """Moves the origin, and turns the axes to the left, for what is added inside."""
        before = self.origin, self.axes
        cos, sin = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
        self.origin = self.placed((x, y, z))
        self.axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self.axes
        yield
        self.origin, self.axes = before

    def placed(self, points: ArrayLike) -> Field:
        return np.asarray(points, float) @ self.axes + self.origin

    def lamp(self, kind: str, position: Point, color: Point, reach_m: float,
             direction: Point | None = None, cutoff_deg: float = 0) -> None:
        number = 1 + sum(lamp.name.startswith(kind) for lamp in self.lamps)
        aim = direction and tuple(unit(np.array(direction) @ self.axes))
        self.lamps.append(Lamp(f"{kind}-{number}", tuple(self.placed(position)), color, reach_m,
                               aim, cutoff_deg))

    def sheet(self, grid: ArrayLike, finish: Finish, faces: list[Outline] | None = None) -> Patch:
        """`faces` are convex, in metres from the first corner; by default, the grid's cells."""
        self.patches.append(Patch(self.placed(grid), finish, faces))
        return self.patches[-1]

    def upright(self, left: float, right: float, y: float, bottom: float, top: float,
                finish: Finish, faces: list[Outline] | None = None) -> None:
        """A rectangle that faces -y, which is the front of everything."""
        self.sheet([[(left, y, z), (right, y, z)] for z in (bottom, top)], finish, faces)

    def polygon(self, corners: ArrayLike, finish: Finish) -> None:
        """Flat and convex; its first edge runs right."""
        points = np.asarray(corners, float)
        right = unit(points[1] - points[0])
        axes = np.array([right, np.cross(unit(np.cross(right, points[-1] - points[0])), right)])
        uv = (points - points[0]) @ axes.T
        low, high = uv.min(axis=0), uv.max(axis=0)
        frame = np.array([[(u, v) for u in (low[0], high[0])] for v in (low[1], high[1])])
        self.sheet(points[0] + frame @ axes, finish, [list(map(tuple, uv - low))])

    def box(self, xs: Sequence[float], ys: Sequence[float], zs: Sequence[float], finish: Finish,
            without: str = "") -> None:
        (x0, x1), (y0, y1), (z0, z1) = sorted(xs), sorted(ys), sorted(zs)
        sides = {"front": [[(x0, y0, z), (x1, y0, z)] for z in (z0, z1)],
                 "right": [[(x1, y0, z), (x1, y1, z)] for z in (z0, z1)],
                 "back": [[(x1, y1, z), (x0, y1, z)] for z in (z0, z1)],
                 "left": [[(x0, y1, z), (x0, y0, z)] for z in (z0, z1)],
                 "top": [[(x0, y, z1), (x1, y, z1)] for y in (y0, y1)],
                 "bottom": [[(x0, y, z0), (x1, y, z0)] for y in (y1, y0)]}
        for name, grid in sides.items():
            if name not in without:
                self.sheet(grid, finish)

    def lathe(self, profile: Outline, sides: int, finish: Finish, faceted: bool = False) -> None:
        """Turns (radius, height) points, listed upward on the outside, about the z axis."""
        angles = (np.arange(sides + 1) + 0.5) * 2 * np.pi / sides
        grid = np.array([[(max(r, 1e-4) * np.cos(a), max(r, 1e-4) * np.sin(a), z) for a in angles]
                         for r, z in profile])
        if not faceted:
            self.sheet(grid, finish)
            return
        for row in range(len(profile) - 1):
            for side in range(sides):
                self.sheet(grid[row:row + 2, side:side + 2], finish)

    def ball(self, centre: ArrayLike, radius: float, finish: Finish, sides: int = 6) -> None:
        angles = np.linspace(0, np.pi, sides // 2 + 1)
        with self.at(*centre):
            self.lathe([(radius * np.sin(a), -radius * np.cos(a)) for a in angles], sides, finish)

    def tube(self, path: ArrayLike, radius: float, finish: Finish, sides: int = 4) -> None:
        points = np.asarray(path, float)
        along = unit(np.gradient(points, axis=0))
        least_used_axis = np.eye(3)[abs(along).max(axis=0).argmin()]
        right = unit(np.cross(along, least_used_axis))
        angles = (np.arange(sides + 1)[:, None] + 0.5) * 2 * np.pi / sides
        self.sheet([p + radius * (np.cos(angles) * r + np.sin(angles) * np.cross(a, r))
                    for p, a, r in zip(points, along, right)], finish)
