"""Walls with openings, and the buildings that are made of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

import paints
from furniture import GLASS, IRON, STONE, balustrade, lantern, warm
from plants import foliage, lemon_tree
from shapes import Finish, Outline, Scene

TILES = Finish("painted", paints.roof_tiles, 22)
ASHLAR = Finish("painted", paints.masonry(paints.LIMESTONE), 44)
LIT_WINDOW = Finish("lit", paints.lit_window, 44)
DARK_WINDOW = Finish("painted", paints.dark_window, 36)
FRAME = Finish("frame")


@dataclass(frozen=True)
class Opening:
    width: float
    sill: float
    top: float
    arched: bool = False

    def head(self) -> Outline:
        """The upper edge, from right to left, about the middle of the bay."""
        half = self.width / 2
        if not self.arched:
            return [(half, self.top), (0, self.top), (-half, self.top)]
        return [(half * np.cos(a), self.top - half + half * np.sin(a))
                for a in np.linspace(0, np.pi, 13)]

    def outline(self) -> Outline:
        return [(-self.width / 2, self.sill), (self.width / 2, self.sill), *self.head()]


Storey = tuple[float, Opening]  # its height, and what each bay has in it


def faces_around(opening: Opening, bay: float, height: float) -> list[Outline]:
    low_left, low_right, *head = opening.outline()
    left, right = (-bay / 2, 0), (bay / 2, 0)
    top_left, top_right = (-bay / 2, height), (bay / 2, height)
    middle = len(head) // 2
    faces = [[right, top_right, head[0], low_right], [top_right, top_left, head[middle]],
             [top_left, left, low_left, head[-1]]]
    faces += [[top_right if i < middle else top_left, head[i + 1], head[i]]
              for i in range(len(head) - 1)]
    return faces + ([[left, right, low_right, low_left]] if opening.sill else [])


def bays_of(length: float, bays: int,
            storeys: list[Storey]) -> Iterator[tuple[float, float, Storey]]:
    """The middle and the floor of each."""
    floor = 0.0
    for storey in storeys:
        for bay in range(bays):
            yield (bay + 0.5) * length / bays, floor, storey
        floor += storey[0]


def wall(scene: Scene, length: float, bays: int, storeys: list[Storey], finish: Finish,
         depth: float) -> None:
    """One face, along x from the origin, and the sides of its openings to that depth."""
    faces = []
    lining = replace(STONE, texels_per_m=finish.texels_per_m * 0.6)
    for x, floor, (height, opening) in bays_of(length, bays, storeys):
        faces += [[(x + u, floor + v) for u, v in face]
                  for face in faces_around(opening, length / bays, height)]
        low_left, low_right, *head = opening.outline()
        edges = [[low_right, head[0]], head if opening.arched else head[::2], [head[-1], low_left]]
        if opening.sill:
            edges.append([low_left, low_right])
        for edge in edges if depth else []:
            scene.sheet([[(x + u, y, floor + v) for u, v in edge] for y in (0, depth)], lining)
    scene.upright(0, length, 0, 0, sum(height for height, _ in storeys), finish, faces)


def surround(scene: Scene, opening: Opening) -> None:
    """The ring of stones around an arch."""
    outer = replace(opening, width=opening.width + 0.5, top=opening.top + 0.25)
    stones = Finish("painted", paints.masonry(0xe8dcc6, 9, 0.3), 40)
    front = [[(u, -0.04, v) for u, v in edge.head()[::-1]] for edge in (opening, outer)]
    scene.sheet(front, stones)
    scene.sheet([[(u, y, v) for u, v in opening.head()] for y in (-0.04, 0)], STONE)


def sides_of(scene: Scene, width: float, depth: float) -> Iterator[tuple[int, float]]:
    """Moves to the left end of each wall, the front first, and gives its number and length."""
    for side, (x, y) in enumerate(((0, 0), (width, 0), (width, depth), (0, depth))):
        with scene.at(x, y, turn_deg=90 * side):
            yield side, depth if side % 2 else width


def cornice(scene: Scene, width: float, depth: float, z: float, height: float, out: float) -> None:
    for _, length in sides_of(scene, width, depth):
        scene.box((-out, length), (-out, 0), (z, z + height), replace(STONE, texels_per_m=24),
                  "right")


def hipped_roof(scene: Scene, width: float, depth: float, z: float, pitch: float) -> None:
    eave = 0.5
    cornice(scene, width, depth, z - 0.28, 0.28, 0.16)
    scene.polygon([(-eave, depth + eave, z), (width + eave, depth + eave, z),
                   (width + eave, -eave, z), (-eave, -eave, z)],
                  Finish("painted", paints.planks(0x8a6446), 8))
    run = min(width, depth) / 2
    low, ridge = z + 0.12, z + 0.12 + (run + eave) * pitch
    for _, length in sides_of(scene, width, depth):
        top = [(x, run, ridge)
               for x in sorted({round(length - run, 6), round(run, 6)}, reverse=True)]
        scene.polygon([(-eave, -eave, low), (length + eave, -eave, low), *top], TILES)
        scene.upright(-eave, length + eave, -eave, z, low, TILES)


def pane(scene: Scene, opening: Opening, finish: Finish) -> None:
    scene.upright(-opening.width / 2, opening.width / 2, 0.18, opening.sill, opening.top, finish)


def window(scene: Scene, opening: Opening, shutters: Finish, prominent: bool) -> None:
    half, lot = opening.width / 2, scene.random.rand()
    finish = LIT_WINDOW if lot < 0.5 else shutters if lot > 0.88 else DARK_WINDOW
    pane(scene, opening, finish if prominent else replace(finish, texels_per_m=26))
    scene.box((-half - 0.14, half + 0.14), (-0.13, 0), (opening.sill - 0.1, opening.sill), STONE,
              "back")
    for side in (-1, 1) if finish is not shutters else ():
        scene.box((side * half, side * half * 1.95), (-0.06, 0), (opening.sill + 0.03, opening.top),
                  shutters if prominent else replace(shutters, texels_per_m=22), "back top bottom")
    if prominent and scene.random.rand() < 0.55:
        for x in (-0.28, 0, 0.28):
            foliage(scene, (x, -0.2, opening.sill + 0.02), (0.14, 0.1, 0.13), 6, 0.36, blossom=0.45)


def house(scene: Scene, width: float, depth: float, floors: int, color: int, woodwork: int) -> None:
    """With shops under arches at the front."""
    shop, upstairs = Opening(1.6, 0, 2.75, arched=True), Opening(0.9, 0.65, 2.15)
    shutters = Finish("painted", paints.louvres(woodwork), 44)
    for side, length in sides_of(scene, width, depth):
        front = side == 0
        storeys = [(3.5, shop if front else Opening(0.9, 1.2, 2.6))] + [(2.8, upstairs)] * floors
        bays = round(length / (2.4 if front else 3.2))
        wall(scene, length, bays, storeys,
             Finish("painted", paints.stucco(color), 50 if front else 20), 0.18)
        for number, (x, floor, (_, opening)) in enumerate(bays_of(length, bays, storeys)):
            with scene.at(x, 0, floor):
                if not opening.arched:
                    window(scene, opening, shutters, front)
                    continue
                surround(scene, opening)
                is_door = number == 1
                pane(scene, opening,
                     Finish("painted", paints.planks(woodwork)) if is_door else LIT_WINDOW)
                if not is_door:
                    scene.box((-0.8, 0.8), (0.08, 0.18), (0, 0.6), ASHLAR, "back left right bottom")
                    scene.lamp("shop", (0, 0.1, 2.2), warm(1.3), 6, (0, -1, -0.9), 60)
    height = 3.5 + 2.8 * floors
    cornice(scene, width, depth, 3.42, 0.14, 0.06)
    hipped_roof(scene, width, depth, height, 0.45)
    with scene.at(width * 0.3, depth * 0.25, height):
        scene.box((-0.3, 0.3), (-0.3, 0.3), (0.3, 2), Finish("painted", paints.plain(color), 20),
                  "top bottom")
        scene.lathe([(0, 2), (0.6, 2), (0, 2.35)], 4, TILES, faceted=True)


def tower(scene: Scene, width: float) -> None:
    brick = Finish("painted", paints.masonry(0xd6b48e, 0.3, 0.6), 30)
    slit, belfry = Opening(0.5, 1.6, 3.1, arched=True), Opening(2, 0.45, 2.6, arched=True)
    shaft = 10.8
    for _, length in sides_of(scene, width, width):
        wall(scene, length, 1, [(4, slit), (shaft - 4, slit)], brick, 0.18)
        for floor in (0, 4):
            with scene.at(length / 2, 0, floor):
                pane(scene, slit, LIT_WINDOW)
        dial = [(0.85 + 0.85 * np.cos(a), 0.85 + 0.85 * np.sin(a))
                for a in np.arange(20) * np.pi / 10]
        scene.upright(length / 2 - 0.85, length / 2 + 0.85, -0.05, 8.4, 10.1,
                      Finish("lit", paints.clock_face), [dial])
        with scene.at(0, 0, shaft):
            wall(scene, length, 1, [(3.2, belfry)], brick, 0.3)
            with scene.at(length, 0.3, turn_deg=180):
                wall(scene, length, 1, [(3.2, belfry)], replace(brick, texels_per_m=10), 0)
    for z in (3.9, 7.7, shaft - 0.1):
        cornice(scene, width, width, z, 0.22, 0.12)
    scene.box((0.1, width - 0.1), (0.1, width - 0.1), (shaft, shaft + 0.1),
              replace(STONE, texels_per_m=6))
    hipped_roof(scene, width, width, shaft + 3.2, 1.05)
    with scene.at(width / 2, width / 2, shaft):
        scene.lathe([(0, 1.3), (0.55, 1.1), (0.38, 1.45), (0.3, 1.95), (0.05, 2.15), (0.05, 3.2)],
                    10, Finish("bronze"))
        scene.tube([(0, 0, 5.4), (0, 0, 6.5)], 0.035, IRON)
        scene.ball((0, 0, 5.9), 0.15, Finish("bronze"))
        scene.lamp("belfry", (0, 0, 0.7), warm(4), 4)
    scene.lamp("floodlight", (width / 2, -2.2, 2.5), warm(2.6), 13, (0, 0.35, 1), 34)


def arcade(scene: Scene, bays: int, bay: float) -> None:
    """A free-standing row of arches, with lanterns in most."""
    arch = Opening(bay - 0.65, 0, 3.75, arched=True)
    length, thickness, height = bays * bay, 0.55, 4.35
    for side, _ in sides_of(scene, length, thickness):
        if side % 2:
            scene.upright(0, thickness, 0, 0, height, ASHLAR)
            continue
        wall(scene, length, bays, [(height, arch)], ASHLAR, thickness if side == 0 else 0)
        for x in (np.arange(bays) + 0.5) * bay:
            with scene.at(x, 0):
                surround(scene, arch)
    scene.box((-0.14, length + 0.14), (-0.14, thickness + 0.14), (height, height + 0.18), STONE)
    spring = arch.top - arch.width / 2
    for x in np.arange(bays + 1) * bay:
        for zs in ((0, 0.35), (spring - 0.16, spring)):
            scene.box((max(x - 0.39, -0.07), min(x + 0.39, length + 0.07)),
                      (-0.07, thickness + 0.07), zs, STONE)
    for number in range(bays):
        with scene.at(number * bay + 0.325, thickness / 2):
            balustrade(scene, arch.width)
        if number not in (0, 3):
            with scene.at((number + 0.5) * bay, thickness / 2, 2.75):
                scene.tube([(0, 0, 0.6), (0, 0, 1)], 0.015, IRON, 3)
                lantern(scene, "lantern", 1.9, 5.5)


def glasshouse(scene: Scene, width: float, depth: float) -> None:
    """Its gable is the front, and its roof a vault."""
    plinth, eaves, rise = 0.55, 2.9, 2.1
    for _, length in sides_of(scene, width, depth):
        scene.box((-0.1, length - 0.1), (-0.1, 0.1), (0, plinth), ASHLAR, "bottom right")
        scene.upright(0, length, 0, plinth, eaves, GLASS)
        for x in np.linspace(0, length, 7)[:-1]:
            scene.tube([(x, 0, plinth), (x, 0, eaves)], 0.05, FRAME)
        for z, radius in ((2.3, 0.035), (eaves, 0.075)):
            scene.tube([(0, 0, z), (length, 0, z)], radius, FRAME)

    angles = np.linspace(np.pi, 0, 13)
    vault = np.array([(width / 2 * (1 + np.cos(a)), 0, eaves + rise * np.sin(a)) for a in angles])
    scene.sheet([vault, vault + (0, depth, 0)], GLASS)
    for y in np.linspace(0, depth, 4):
        scene.tube(vault + (0, y, 0), 0.06, FRAME)
    for point in vault[2:-1:2]:
        scene.tube([point, point + (0, depth, 0)], 0.035, FRAME, 3)
    hub = np.array([width / 2, 0, eaves])
    for y, outline in ((0, vault[::-1]), (depth, vault)):
        scene.polygon(outline + (0, y, 0), GLASS)
        scene.tube(hub + (vault - hub) / 3 + (0, y, 0), 0.04, FRAME, 3)
        for point in vault[2:-1:2]:
            scene.tube(np.array([hub + (point - hub) / 3, point]) + (0, y, 0), 0.035, FRAME, 3)

    for x, y in ((0.2, 0.25), (0.8, 0.25), (0.35, 0.72), (0.68, 0.75)):
        with scene.at(x * width, y * depth):
            lemon_tree(scene)
    with scene.at(width / 2, depth * 0.4, 3.1):
        scene.tube([(0, 0, 0.6), (0, 0, 1.9)], 0.015, IRON, 3)
        lantern(scene, "glasshouse", 4.5, 6.5)
