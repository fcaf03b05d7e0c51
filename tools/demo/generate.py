#!/usr/bin/python3
"""Writes the demo's geometry, textures and lamps to models/courtyard, and the sky's cloud map.

Needs python3-numpy and python3-pil. Every run gives the same files.
"""

from pathlib import Path

import bake
import courtyard
import export
from clouds import cloud_map
from noise import Field
from paints import paving_normals
from plants import leaf_picture

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "models" / "courtyard"


def save_jpeg(name: str, bottom_up: Field, quality: int) -> None:
    bake.image_of(bottom_up[::-1]).save(FOLDER / name, quality=quality, subsampling=0,
                                        optimize=True)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    bake.image_of(cloud_map()).save(ROOT / "effects" / "sky-clouds.png", optimize=True)
    leaf_picture().save(FOLDER / "leaves.png", optimize=True)

    scene = courtyard.build()
    light = bake.sky_light(scene.patches)
    ground, *painted = (patch for patch in scene.patches if patch.finish.paint)
    save_jpeg("paving.jpg", bake.picture_of(ground, light[ground], 2048, 2048), 62)
    save_jpeg("paving-normals.jpg", paving_normals(bake.texels_of(ground, 1024, 1024)), 75)
    save_jpeg("atlas.jpg", bake.atlas(painted, light, 2048), 78)

    (FOLDER / "courtyard.obj").write_text(export.obj_text(scene.patches, "courtyard.mtl"))
    (FOLDER / "courtyard.mtl").write_text(export.mtl_text())
    (FOLDER / "lamps.xml").write_text(export.lamps_text(scene.lamps))


if __name__ == "__main__":
    main()
