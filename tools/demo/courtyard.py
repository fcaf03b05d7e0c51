"""The layout: a terrace above the sea, with a fountain at the origin. x is east and y north."""

from dataclasses import replace

import numpy as np

import buildings
import furniture
import paints
import plants
from noise import fractal, lookup
from shapes import Finish, Scene

WEST, EAST, SOUTH, NORTH = -8.5, 15.5, -13.5, 17.0
HOUSE_FRONTS = 8.5
SEA_LEVEL = -5.5  # the sky draws the sea; models/demo.xml gives it this height


def terrace(scene: Scene) -> None:
    scene.sheet([[(WEST, y, 0), (EAST, y, 0)] for y in (SOUTH, NORTH)],
                Finish("paving", paints.paving))
    scene.box((WEST, EAST), (SOUTH, NORTH), (-4, 0),
              Finish("painted", paints.masonry(0xb8a890, 0.5, 1.1, 1.3), 16), without="top bottom")

    # The rock follows the walls, and spreads as it falls.
    angle, drop = np.meshgrid(np.linspace(0, 2 * np.pi, 65), np.linspace(1, 0, 7))
    crags = lookup(fractal(30, 64, 7, 1.1), angle * 32 / np.pi, drop * 9)
    squarish = (np.cos(angle)**8 + np.sin(angle)**8)**-0.125
    spread = squarish * (0.97 + drop * (0.27 + 0.05 * crags))
    scene.sheet(np.dstack([(EAST + WEST + (EAST - WEST) * spread * np.cos(angle)) / 2,
                           (NORTH + SOUTH + (NORTH - SOUTH) * spread * np.sin(angle)) / 2,
                           -1.6 + (SEA_LEVEL + 1.6) * drop**1.5 + 0.6 * crags * (1 - drop)]),
                Finish("painted", paints.rock, 11))

    parapet = replace(buildings.ASHLAR, texels_per_m=20)
    with scene.at(WEST, SOUTH):
        for side, length in buildings.sides_of(scene, EAST - WEST, NORTH - SOUTH):
            for xs in [(0, 6.5), (24.5, length - 0.4)] if side == 3 else [(0, length - 0.4)]:
                scene.box(xs, (0, 0.4), (0, 0.8), parapet, without="bottom")


def architecture(scene: Scene) -> None:
    with scene.at(WEST + 0.6, -7.5, turn_deg=90):
        buildings.arcade(scene, 6, 3)
        plants.climber(scene, [(9, -0.2, 0.5), (9, -0.2, 4.2), (12.5, 0, 4.6)], 0.45, blossom=0.5)
        plants.climber(scene, [(9, -0.1, 4.4), (6.5, 0, 4.5)], 0.5, blossom=0.6)
        plants.climber(scene, [(15, -0.2, 2.6), (15, -0.1, 4.4), (18, 0, 4.6)], 0.45, blossom=0.3)
    with scene.at(-6, 9.5):
        buildings.glasshouse(scene, 5.4, 5.4)
    with scene.at(1.6, 12):
        buildings.tower(scene, 3.6)
    with scene.at(5.3, 10.4):
        buildings.house(scene, 7.2, 5.6, 1, 0xe2c9a0, 0x46708c)
        with scene.at(2.4, 0, 2.9):
            furniture.wall_lantern(scene)
    with scene.at(HOUSE_FRONTS + 0.4, 8, turn_deg=-90):
        buildings.house(scene, 7.2, 5.6, 2, 0xc96a48, 0x3f6656)
        with scene.at(4.8, 0, 2.9):
            furniture.wall_lantern(scene)
        plants.climber(scene, [(0.1, -0.1, 0.3), (0.1, -0.1, 3.6), (2.4, -0.1, 3.6)], 0.42,
                       blossom=0.25)
    with scene.at(HOUSE_FRONTS, 0.7, turn_deg=-90):
        buildings.house(scene, 9.6, 6, 1, 0xdca54e, 0x3d6a70)
        furniture.awning(scene, 0.2, 4.7, 3.4)
        with scene.at(7.2, 0, 2.9):
            furniture.wall_lantern(scene)


def furnishings(scene: Scene) -> None:
    furniture.fountain(scene)
    placements = {
        furniture.lamp_post: [(-4.4, 2.6), (4.2, 5.2), (-6.6, -11.6), (8, -11.6)],
        furniture.table: [(5.4, -0.2), (5.9, -2.9), (3.2, -3.9)],
        plants.lemon_tree: [(-7.2, -1.5), (-7.2, 7.5), (7.7, 1.6), (0.6, 9.4), (7.6, -6.4)],
        plants.flower_pot: [(-7.2, 4.5), (-7.2, -4.5), (8.3, 5.6), (8.2, 3.2), (5.2, 9.8),
                            (-3.9, 8.8), (-2.6, 8.8), (-7.3, -7.6), (-0.6, -12.6), (3.6, -12.6)],
    }
    for add, places in placements.items():
        for x, y in places:
            with scene.at(x, y):
                add(scene)
    for x, y, turn in ((-2.6, 5.6, 25), (3.4, 11.2, 0), (-2, -12.4, 0), (5, -12.4, 0)):
        with scene.at(x, y, turn_deg=turn):
            furniture.bench(scene)
    for x, y, height in ((0.2, 15.6, 9), (-7.2, 15.8, 7.5), (13.6, 9.3, 10), (13.8, -11.6, 8),
                         (11.4, -12, 6)):
        with scene.at(x, y):
            plants.cypress(scene, height)
    for start, end in (((-7.9, 1.5, 4.4), (8.5, -3.5, 5.9)), ((-7.9, 1.5, 4.4), (8.9, 7.6, 6.2))):
        furniture.festoon(scene, start, end, 0.9)


def build() -> Scene:
    scene = Scene()
    for add in (terrace, architecture, furnishings):
        add(scene)
    return scene
