"""Lamps, and what stands about in the courtyard."""

import numpy as np

from paints import LIMESTONE, masonry, plain, planks, stripes
from shapes import Finish, Point, Scene

IRON, FLAME, GLASS = Finish("iron"), Finish("flame"), Finish("glass")
STONE = Finish("painted", plain(LIMESTONE, 0.055), 36)
WOOD = Finish("painted", planks(0x94623a), 36)
WARM = (1.0, 0.62, 0.27)


def warm(strength: float) -> Point:
    return tuple(strength * channel for channel in WARM)


def lantern(scene: Scene, kind: str, strength: float, reach_m: float) -> None:
    """It stands on the origin."""
    scene.lathe([(0, -0.07), (0.13, 0)], 4, IRON, faceted=True)
    scene.lathe([(0.11, 0), (0.2, 0.36)], 4, FLAME, faceted=True)
    scene.lathe([(0, 0.36), (0.27, 0.36), (0.07, 0.52), (0, 0.66)], 4, IRON, faceted=True)
    for x, y in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        scene.tube([(0.08 * x, 0.08 * y, 0), (0.145 * x, 0.145 * y, 0.36)], 0.014, IRON, 3)
    scene.lamp(kind, (0, 0, 0.18), warm(strength), reach_m)


def lamp_post(scene: Scene) -> None:
    scene.lathe([(0.19, 0), (0.17, 0.18), (0.1, 0.26), (0.09, 0.85), (0.12, 0.92), (0.055, 1.02),
                 (0.04, 2.85), (0.08, 2.92), (0.03, 3.05)], 8, IRON)
    with scene.at(0, 0, 3.08):
        lantern(scene, "post", 1.7, 8)


def wall_lantern(scene: Scene) -> None:
    scene.tube([(0, 0, -0.5), (0, -0.25, -0.42), (0, -0.46, -0.25), (0, -0.5, 0)], 0.025, IRON)
    with scene.at(0, -0.5):
        lantern(scene, "lantern", 1.0, 5.5)


def festoon(scene: Scene, start: Point, end: Point, sag: float) -> None:
    """A string of bulbs. A few lamps stand in for all of them."""
    share = np.linspace(0, 1, 23)[:, None]
    wire = start + np.subtract(end, start) * share - (0, 0, sag) * (4 * share * (1 - share))
    scene.tube(wire[::2], 0.011, IRON, 3)
    for point in wire[1:-1]:
        scene.ball(point - (0, 0, 0.07), 0.055, FLAME)
    for point in wire[4:-1:7]:
        scene.lamp("festoon", tuple(point), warm(0.6), 6.5)


def fountain(scene: Scene) -> None:
    kerb = Finish("painted", masonry(LIMESTONE, 0.5, 0.85, 0.6), 60)
    scene.lathe([(2.55, 0), (2.55, 0.13), (2.1, 0.13), (2.1, 0.52), (2.2, 0.56), (2.2, 0.68),
                 (1.85, 0.68), (1.85, 0.2)], 8, kerb, faceted=True)
    scene.lathe([(1.9, 0.25), (0, 0.25)], 8, Finish("painted", plain(0x4aa8a8, 0.08), 16))
    scene.lathe([(1.9, 0.55), (0, 0.55)], 8, Finish("water"))
    scene.lathe([(0.5, 0.2), (0.46, 0.7), (0.26, 0.82), (0.19, 1), (0.3, 1.22), (0.2, 1.42),
                 (0.6, 1.52), (1, 1.72), (1.08, 1.86), (1, 1.88), (0.2, 1.8), (0.12, 2.05),
                 (0.19, 2.25), (0.11, 2.45), (0.4, 2.56), (0.55, 2.72), (0.5, 2.74), (0.1, 2.7),
                 (0.06, 2.9), (0.14, 3.05), (0, 3.3)], 16, STONE)
    fall = np.linspace(0, 1, 5)
    for turn in range(0, 360, 30):
        with scene.at(0, 0, turn_deg=turn):
            scene.tube([(1.06 + 0.36 * t, 0, 1.84 - 1.3 * t * t) for t in fall], 0.014,
                       Finish("spray"), 3)
    for turn in (20, 140, 260):
        with scene.at(0, 0, turn_deg=turn):
            scene.lamp("fountain", (1.35, 0, 0.6), (1.3, 1.2, 0.9), 3)


def chair(scene: Scene) -> None:
    scene.box((-0.2, 0.2), (-0.2, 0.2), (0.43, 0.47), WOOD)
    scene.box((-0.2, 0.2), (0.2, 0.23), (0.68, 0.88), WOOD)
    for x in (-0.19, 0.19):
        scene.tube([(x, -0.2, 0), (x, 0.17, 0.45), (x, 0.24, 0.88)], 0.018, IRON, 3)
        scene.tube([(x, 0.22, 0), (x, -0.17, 0.44)], 0.018, IRON, 3)


def table(scene: Scene) -> None:
    """With its chairs and a candle."""
    scene.lathe([(0.26, 0), (0.04, 0.07), (0.03, 0.7)], 6, IRON)
    scene.lathe([(0, 0.7), (0.47, 0.58), (0.46, 0.73), (0.43, 0.75), (0, 0.75)], 12,
                Finish("painted", plain(0xece2d0, 0.015), 24))
    scene.lathe([(0.04, 0.75), (0.045, 0.87), (0, 0.87)], 5, FLAME)
    scene.lamp("candle", (0, 0, 1.1), warm(0.7), 2.6)
    for turn in (0, 120, 240):
        with scene.at(0, 0, turn_deg=turn + scene.random.uniform(-15, 15)), scene.at(0, 0.68):
            chair(scene)


def bench(scene: Scene) -> None:
    scene.box((-0.9, 0.9), (-0.24, 0.24), (0.38, 0.48), STONE)
    for x in (-0.62, 0.62):
        scene.box((x - 0.1, x + 0.1), (-0.18, 0.18), (0, 0.38), STONE, without="top bottom")


def awning(scene: Scene, left: float, right: float, height: float) -> None:
    cloth = Finish("painted", stripes(0xeadfc8, 0xa8302c, 0.26), 36)
    grid = np.array([[(left, y, height + z), (right, y, height + z)]
                     for y, z in ((-1.72, -0.95), (-1.7, -0.72), (-0.9, -0.42), (0, 0))])
    scene.sheet(grid, cloth)
    scene.sheet(grid[::-1] + (0, 0.01, -0.01), cloth)


def balustrade(scene: Scene, length: float) -> None:
    """It runs along x from the origin."""
    scene.box((0, length), (-0.17, 0.17), (0, 0.16), STONE, without="bottom")
    scene.box((0, length), (-0.17, 0.17), (0.82, 0.95), STONE)
    count = round(length / 0.4)
    for x in (np.arange(count) + 0.5) * length / count:
        with scene.at(x, 0):
            scene.lathe([(0.05, 0.16), (0.105, 0.33), (0.045, 0.64), (0.07, 0.82)], 5,
                        Finish("stone"))
