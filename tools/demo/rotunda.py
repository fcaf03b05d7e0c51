#!/usr/bin/python3
"""Writes the geometry and the mask of the lamp examples to models/rotunda.

Needs python3-numpy and python3-pil. Every run gives the same files.
"""

from pathlib import Path

import numpy as np

import bake
import export
from noise import Field, smoothstep
from shapes import Finish, Outline, Scene

FOLDER = Path(__file__).resolve().parents[2] / "models" / "rotunda"
STONE, BRONZE, COALS = Finish("stone"), Finish("bronze"), Finish("flame")
COLUMNS, RADIUS, HEIGHT = 12, 3.0, 3.8


def rings(scene: Scene, profile: Outline, sides: int, finish: Finish) -> None:
    """A lathe that keeps the corners of its profile sharp."""
    for pair in zip(profile, profile[1:]):
        scene.lathe(list(pair), sides, finish)


def column(scene: Scene) -> None:
    scene.box((-0.27, 0.27), (-0.27, 0.27), (0, 0.14), STONE, without="bottom")
    scene.lathe([(0.25, 0.14), (0.2, 0.26), (0.19, 1.3), (0.155, HEIGHT - 0.3),
                 (0.25, HEIGHT - 0.12)], 10, STONE)
    scene.box((-0.27, 0.27), (-0.27, 0.27), (HEIGHT - 0.12, HEIGHT), STONE, without="top")


def brazier(scene: Scene) -> None:
    scene.lathe([(0.3, 0), (0.08, 0.12), (0.05, 0.5), (0.09, 0.7), (0.3, 0.85), (0.36, 1.02)],
                16, BRONZE)
    scene.lathe([(0.36, 1.02), (0, 0.92)], 16, BRONZE)
    scene.lathe([(0.27, 0.98), (0.2, 1.07), (0, 1.12)], 8, COALS)


def build() -> Scene:
    scene = Scene()
    scene.polygon([(-90, -90, -0.3), (90, -90, -0.3), (90, 90, -0.3), (-90, 90, -0.3)], STONE)
    rings(scene, [(4, -0.3), (4, -0.15), (3.55, -0.15), (3.55, 0), (0, 0)], 36, STONE)
    for index in range(COLUMNS):
        with scene.at(0, 0, turn_deg=360 * (index + 0.5) / COLUMNS), scene.at(RADIUS, 0):
            column(scene)
    with scene.at(0, 0, HEIGHT):
        rings(scene, [(2.72, 0.6), (2.72, 0), (3.28, 0), (3.28, 0.4), (3.45, 0.5), (3.45, 0.6),
                      (2.72, 0.6)], 36, STONE)
    brazier(scene)
    return scene


def rose_window(side: int) -> Field:
    """Twelve petals of coloured glass, twelve roundels between their tips, and a golden heart."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, side)] * 2)
    radius, turns = np.hypot(x, y), np.arctan2(y, x) * 12 / (2 * np.pi)

    def pane(turn: Field, middle: float, length: float, width: float) -> Field:
        angle = (turn - np.round(turn)) * 2 * np.pi / 12
        inside = np.hypot((radius * np.cos(angle) - middle) / length,
                          radius * np.sin(angle) / width)
        return smoothstep(1.05, 0.9, inside)[..., None]

    petals = np.where(np.round(turns)[..., None] % 2, (0.15, 0.45, 1), (1, 0.2, 0.35))
    return (pane(turns, 0.52, 0.25, 0.1) * petals
            + pane(turns + 0.5, 0.83, 0.125, 0.125) * (0.2, 0.9, 0.8)
            + smoothstep(0.21, 0.19, radius)[..., None] * (1, 0.8, 0.35))


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    text = export.obj_text(build().patches, "../courtyard/courtyard.mtl")
    (FOLDER / "rotunda.obj").write_text(text)
    bake.image_of(rose_window(256)).save(FOLDER / "rose.png", optimize=True)


if __name__ == "__main__":
    main()
