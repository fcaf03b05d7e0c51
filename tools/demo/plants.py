"""Plants: cards of leaves around a dark core."""

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw

from noise import Field
from paints import plain
from shapes import Finish, Point, Scene, unit

CLAY = Finish("painted", plain(0xb8663e, 0.07), 30)
BARK = Finish("bark")


def leaf_picture() -> Image.Image:
    """A grey spray of leaves, which each material tints."""
    random = np.random.RandomState(3)
    picture = Image.new("LA", (512, 512), (150, 0))
    pen = ImageDraw.Draw(picture)
    along = np.linspace(-1, 1, 9)
    outline = np.concatenate([along + 0.48j * (1 - along**2), -along - 0.48j * (1 - along**2)])
    for depth in np.linspace(0, 1, 85):
        centre = 205 * random.rand()**0.55 * np.exp(2j * np.pi * random.rand())
        heading = np.exp(1j * (np.angle(centre) + random.normal(0, 0.7)))
        points = 256 + 256j + centre + outline * heading * random.uniform(26, 40)
        pen.polygon([(p.real, p.imag) for p in points],
                    fill=(int(95 + 110 * depth + 50 * random.rand()), 255))
    grey, alpha = (band.resize((128, 128), Image.BOX) for band in picture.split())
    return Image.merge("LA", (grey, alpha))


def card(scene: Scene, centre: Field, outward: Field, size: float, material: str) -> None:
    """It is tilted at random, but lit as a part of the whole plant."""
    facing = unit(outward + 0.55 * scene.random.standard_normal(3))
    right = unit(np.cross(facing, scene.random.standard_normal(3))) * size / 2
    up = np.cross(facing, right)
    patch = scene.sheet([[centre + right * x + up * y for x in (-1, 1)] for y in (-1, 1)],
                        Finish(material))
    patch.normals[:] = unit(outward + 0.4 * facing) @ scene.axes


def foliage(scene: Scene, centre: ArrayLike, radii: Point, cards: int, size: float,
            blossom: float = 0) -> None:
    """`blossom` is the share of the cards that are flowers."""
    for _ in range(cards):
        outward = unit(scene.random.standard_normal(3))
        green = "leaves" if outward[2] + scene.random.normal(0, 0.4) > 0 else "dark-leaves"
        card(scene, centre + outward * radii * scene.random.uniform(0.7, 1), outward, size,
             "blossom" if scene.random.rand() < blossom else green)


def climber(scene: Scene, path: list[Point], radius: float, blossom: float) -> None:
    for start, end in zip(np.array(path), np.array(path[1:])):
        for share in np.arange(0, 1, radius * 1.1 / np.linalg.norm(end - start)):
            centre = start + (end - start) * share + scene.random.normal(0, radius / 4, 3)
            foliage(scene, centre, (radius * 0.7,) * 3, 9, radius * 1.7, blossom)


def pot(scene: Scene, radius: float) -> None:
    profile = [(0.62, 0), (0.92, 0.8), (0.95, 1.25), (1.08, 1.3), (1.05, 1.45), (0, 1.3)]
    scene.lathe([(r * radius, z * radius) for r, z in profile], 9, CLAY)


def lemon_tree(scene: Scene) -> None:
    pot(scene, 0.38)
    scene.tube([(0, 0, 0.4), (0.04, 0, 1), (0, 0.02, 1.5)], 0.04, BARK)
    scene.ball((0, 0, 1.7), 0.42, Finish("shade"))
    foliage(scene, (0, 0, 1.7), (0.55, 0.55, 0.5), 50, 0.6)
    for _ in range(7):
        scene.ball((0, 0, 1.65) + 0.62 * unit(scene.random.standard_normal(3)), 0.05,
                   Finish("lemon"), 4)


def flower_pot(scene: Scene) -> None:
    pot(scene, 0.27)
    foliage(scene, (0, 0, 0.58), (0.24, 0.24, 0.2), 20, 0.42, blossom=0.4)


def cypress(scene: Scene, height: float) -> None:
    def radius(share: float) -> float:
        return height * 0.125 * np.sin(np.pi * share**0.6)**0.8 * (1 - 0.3 * share)

    scene.tube([(0, 0, -1), (0, 0, 1)], 0.14, BARK)
    scene.lathe([(0.85 * radius(s), 0.4 + s * height) for s in np.linspace(0, 0.99, 8)], 6,
                Finish("shade"))
    for share in np.linspace(0.02, 0.995, 150):
        angle = scene.random.uniform(0, 2 * np.pi)
        outward = np.array([np.cos(angle), np.sin(angle), 0])
        card(scene, outward * radius(share) * 0.9 + (0, 0, 0.4 + share * height), outward,
             0.35 + radius(share) * 0.9, "needles")
