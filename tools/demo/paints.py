"""Paints: functions from a patch's texels to their colours."""

import numpy as np
from numpy.typing import ArrayLike

from noise import Field, fractal, lookup, smoothstep
from shapes import Paint, Texels

TABLE = fractal(20, 512, 64, 1.25)
LIMESTONE = 0xd9ccb4
SOOT = 0x3a302a


def rgb(color: int) -> Field:
    return np.array([color >> 16, color >> 8 & 255, color & 255]) / 255


def mix(under: ArrayLike, over: ArrayLike, share: Field) -> Field:
    return under + (over - under) * np.clip(share, 0, 1)[..., None]


def shaded(color: ArrayLike, factor: Field) -> Field:
    return color * factor[..., None]


def mottle(t: Texels, size_m: float, stretch: float = 1) -> Field:
    """Noise of deviation 1, with blots of about that size, `stretch` times as tall as wide."""
    shift = t.seed * 37 + size_m * 991
    return lookup(TABLE, t.u * 32 / size_m + shift, t.v * 32 / (size_m * stretch) + shift * 1.7)


def chance(*cell: Field) -> Field:
    """From 0 to 1, and the same all over a cell."""
    return np.sin(sum(np.floor(c) * k for c, k in zip(cell, (17.317, 59.731, 7.13)))) * 9731.7 % 1


def from_joint(position: Field) -> Field:
    """How far it is to the nearest whole number."""
    return abs(position - np.round(position))


def from_edge(t: Texels) -> Field:
    return np.minimum(np.minimum(t.u, t.width - t.u), np.minimum(t.v, t.height - t.v))


def plain(color: int, roughness: float = 0.04) -> Paint:
    return lambda t: shaded(rgb(color), 1 + roughness * mottle(t, 0.5))


def masonry(color: int, course_m: float = 0.36, block_m: float = 0.75,
            contrast: float = 1) -> Paint:
    def paint(t: Texels) -> Field:
        row = t.v / course_m
        column = t.u / block_m + 0.5 * np.floor(row) + 0.3 * chance(row)
        joint = np.minimum(from_joint(row) * course_m, from_joint(column) * block_m)
        stone = mix(rgb(color), rgb(color) * (0.95, 0.85, 0.74), chance(column, row)**2 * contrast)
        tone = 0.16 * (chance(row, column) - 0.5) - 0.3 * smoothstep(0.028, 0.004, joint)
        return shaded(stone, 1 + contrast * tone + 0.04 * mottle(t, 0.6) + 0.03 * mottle(t, 0.5, 7))
    return paint


def stucco(color: int) -> Paint:
    """Sun-bleached, damp at the foot, and worn through to the brick here and there."""
    bricks, quoins = masonry(0xb07c5e, 0.1, 0.28), masonry(LIMESTONE, 0.4, 9)

    def paint(t: Texels) -> Field:
        wall = mix(rgb(color), rgb(0xe6d6bc), 0.13 + 0.09 * mottle(t, 2.4))
        wall = shaded(wall, 1 + 0.025 * mottle(t, 0.4, 8) + 0.018 * mottle(t, 0.3))
        damp = np.exp(-t.position[..., 2].clip(0) / 1.2)
        wall = mix(wall, bricks(t), (mottle(t, 2.9) + 1.7 * damp - 1.9) * 7)
        corner = np.minimum(t.u, t.width - t.u) < 0.3 + 0.18 * (t.v // 0.4 % 2)
        wall = mix(wall, quoins(t), corner)
        return mix(wall, rgb(SOOT), damp * (0.2 + 0.06 * mottle(t, 0.9, 3)))
    return paint


def roof_tiles(t: Texels) -> Field:
    column, row = t.u / 0.27, t.v / 0.42
    clay = mix(rgb(0xb85c38), rgb(0xd29a68), chance(column, row)**2 + 0.12 * mottle(t, 2))
    return shaded(clay, (0.55 + 0.5 * np.sin(np.pi * (column % 1))) * (1.05 - 0.3 * (row % 1)**3))


def louvres(color: int) -> Paint:
    def paint(t: Texels) -> Field:
        slatted = (from_edge(t) > 0.06) & (abs(t.v - t.height * 0.45) > 0.04)
        slats = 0.76 + 0.2 * np.sin(t.v * 2 * np.pi / 0.1)
        return shaded(plain(color, 0.05)(t), np.where(slatted, slats, 1.05))
    return paint


def planks(color: int) -> Paint:
    def paint(t: Texels) -> Field:
        gap = smoothstep(0.12, 0.02, from_joint(t.u / 0.17))
        return shaded(rgb(color),
                      0.9 + 0.2 * chance(t.u / 0.17) + 0.06 * mottle(t, 0.1, 12) - 0.4 * gap)
    return paint


def stripes(first: int, second: int, width_m: float) -> Paint:
    return lambda t: mix(plain(first, 0.02)(t), rgb(second),
                         0.5 + 3 * np.sin(np.pi * t.u / width_m))


def with_glazing_bars(t: Texels, view: Field, color: int) -> Field:
    columns, rows = max(2, round(t.width / 0.6)), max(2, round(t.height / 0.55))
    bar = np.minimum(from_joint(t.u / t.width * columns) * t.width / columns,
                     from_joint(t.v / t.height * rows) * t.height / rows + 0.008)
    return mix(view, rgb(color), smoothstep(0.042, 0.022, np.minimum(bar, from_edge(t) - 0.03)))


def dark_window(t: Texels) -> Field:
    sky = mix(rgb(0x1c2230), rgb(0x62789e), t.v / t.height * 0.8 + 0.08 * mottle(t, 1.5))
    return with_glazing_bars(t, sky, 0xcfc6b4)


def lit_window(t: Texels) -> Field:
    """A lamp somewhere in the room, between drawn-back curtains."""
    x, y = t.u / t.width - 0.5, t.v / t.height
    room = mix(rgb(0xd9772b), rgb(0xffdf9a),
               np.exp(-5 * (x - 0.3 * chance(t.seed) + 0.15)**2 - 5 * (y - 0.6)**2))
    curtain = shaded(rgb(0xd8823c), 0.85 + 0.13 * np.sin(t.u * 55))
    room = mix(room, curtain, (abs(x) - 0.36 + 0.22 * y * y) * 25)
    return with_glazing_bars(t, room * (0.75 + 0.25 * chance(t.seed + 1)), 0x38200f)


def clock_face(t: Texels) -> Field:
    """At ten to eight."""
    x, y = 2 * t.u / t.width - 1, 2 * t.v / t.height - 1
    radius, hour = np.hypot(x, y), np.arctan2(x, y) * 6 / np.pi
    ink = (radius > 0.9) | (abs(radius - 0.74) < 0.1) & (from_joint(hour) < 0.11)
    for pointing, length in ((7.83, 0.45), (10, 0.68)):
        sin, cos = np.sin(pointing * np.pi / 6), np.cos(pointing * np.pi / 6)
        along, across = x * sin + y * cos, x * cos - y * sin
        ink |= (abs(across) < 0.05) & (-0.06 < along) & (along < length + 0.06)
    return mix(rgb(0xe6c890), rgb(0x2c1e14), ink)


def rock(t: Texels) -> Field:
    height = t.position[..., 2]
    stone = shaded(rgb(0xa08e78), 1 + 0.13 * mottle(t, 3, 0.3) + 0.08 * mottle(t, 1))
    scrub = mix(stone, plain(0x55632f, 0.2)(t), 2 * (mottle(t, 4) + height + 3))
    wet = mix(scrub, rgb(0x45443c), smoothstep(-4.2, -4.9, height))
    return mix(wet, rgb(0xc4d8e0), (0.09 * mottle(t, 0.9) - height - 5.3) * 5)


def setts(t: Texels) -> tuple[Field, Field, Field]:
    """Rings of stones about the world's origin, in a field of flagstones. Gives the distance to a
    joint, a random number for each stone, and where the dark bands are."""
    x, y = t.position[..., 0], t.position[..., 1]
    radius = np.hypot(x, y)
    ring = radius / 0.3
    count = np.round(2 * np.pi * (np.floor(ring) + 0.5) * 0.3 / 0.4)
    around = (np.arctan2(y, x) / (2 * np.pi) + chance(ring)) % 1 * count
    inside = ring < 21
    row = np.where(inside, ring, y / 0.45)
    column = np.where(inside, around, x / 0.7 + 7 * chance(row))
    across = np.minimum(from_joint(row) * np.where(inside, 0.3, 0.45), abs(radius - 21 * 0.3))
    along = from_joint(column) * np.where(inside, 0.4, 0.7)
    joint = -0.02 * np.log(np.exp(-across / 0.02) + np.exp(-along / 0.02))  # rounds the corners
    bands = np.isin(np.floor(ring), (9, 14, 19, 20))
    return joint + 0.003 * mottle(t, 0.35), chance(row, column), bands


def paving(t: Texels) -> Field:
    joint, lot, band = setts(t)
    stone = mix(rgb(0xe2d4be), rgb(0xd2ae8c), (lot * 7 % 1)**2)
    stone = mix(stone, rgb(0x9a8c88), band)
    stone = shaded(stone, 0.86 + 0.18 * lot + 0.035 * mottle(t, 3) + 0.025 * mottle(t, 0.4))
    return mix(stone, rgb(0x5c5044), 0.75 * smoothstep(0.022, -0.002, joint))


def paving_normals(t: Texels) -> Field:
    """Each stone has worn edges and lies a little askew."""
    joint, lot, _ = setts(t)
    north, east = np.gradient(0.009 * smoothstep(-0.01, 0.06, joint), t.v[:, 0], t.u[0])
    normal = np.dstack([0.07 * (lot * 13 % 1 - 0.5) - east, 0.07 * (lot * 29 % 1 - 0.5) - north,
                        np.ones_like(lot)])
    return 0.5 + 0.5 * normal / np.linalg.norm(normal, axis=2, keepdims=True)
