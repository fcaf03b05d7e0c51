"""Writes the scenes that run.py measures."""
import math
from collections.abc import Iterable, Iterator
from pathlib import Path

Point = tuple[float, float, float]

AC3D_HEADER = (
    'AC3Db\nMATERIAL "grey" rgb 0.7 0.7 0.7 amb 0.7 0.7 0.7 emis 0 0 0 spec 0.2 0.2 0.2 '
    "shi 32 trans 0\n"
)
BOX_FACES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]

# The camera sees a field of this side around the origin. Everything else lies far behind it.
FIELD_M = 60.0
BEHIND_M = 500.0
CAMERA = ["--eye", "0,-75,55", "--look-at", "0,0,0"]


def ac3d_object(name: str, points: list[Point], faces: Iterable[tuple[int, ...]], flags: int) -> str:
    surfaces = [
        f"SURF {flags:#x}\nmat 0\nrefs {len(face)}\n" + "".join(f"{i} 0 0\n" for i in face)
        for face in faces
    ]
    vertices = "".join(f"{x:.6f} {z:.6f} {-y:.6f}\n" for x, y, z in points)
    return (
        f'OBJECT poly\nname "{name}"\nnumvert {len(points)}\n{vertices}'
        f'numsurf {len(surfaces)}\n{"".join(surfaces)}kids 0\n'
    )


def box(name: str, centre: Point, half: Point) -> str:
    corners = [
        tuple(c + (h if corner >> axis & 1 else -h) for axis, (c, h) in enumerate(zip(centre, half)))
        for corner in range(8)
    ]
    return ac3d_object(name, corners, BOX_FACES, 0)


def write_ac3d(path: Path, objects: list[str]) -> Path:
    path.write_text(f'{AC3D_HEADER}OBJECT world\nkids {len(objects)}\n{"".join(objects)}')
    return path


def places(in_view: int, total: int) -> Iterator[tuple[float, float]]:
    """A square of `in_view` on the field, and the rest as densely behind the camera."""
    side = math.ceil(math.sqrt(in_view))
    step = FIELD_M / side
    for i in range(in_view):
        yield (i % side + 0.5) * step - FIELD_M / 2, (i // side + 0.5) * step - FIELD_M / 2
    far_side = math.ceil(math.sqrt(total))
    for i in range(total - in_view):
        yield (i % far_side - far_side / 2) * step, -BEHIND_M - i // far_side * step


def ground() -> str:
    return box("ground", (0, 0, -0.5), (100, 100, 0.5))


def objects_scene(folder: Path, in_view: int, total: int) -> Path:
    boxes = [
        box(f"box{i}", (x, y, 0.5), (0.4, 0.4, 0.5)) for i, (x, y) in enumerate(places(in_view, total))
    ]
    return write_ac3d(folder / f"objects-{total}.ac", [ground(), *boxes])


def lamps_scene(folder: Path, in_view: int, total: int) -> Path:
    write_ac3d(folder / "ground.ac", [ground()])
    lamps = "".join(
        "<animation><type>light</type><light-type>point</light-type>"
        f"<position><x>{x:.3f}</x><y>{y:.3f}</y><z>1.5</z></position>"
        "<diffuse><r>1</r><g>0.8</g><b>0.5</b></diffuse>"
        "<attenuation><c>1</c><q>0.4</q></attenuation><far-m>5</far-m></animation>\n"
        for x, y in places(in_view, total)
    )
    path = folder / f"lamps-{total}.xml"
    path.write_text(f"<PropertyList>\n<path>ground.ac</path>\n{lamps}</PropertyList>\n")
    return path


def terrain(triangles: int) -> tuple[list[Point], list[tuple[int, ...]]]:
    side = round(math.sqrt(triangles / 2)) + 1
    step = FIELD_M / side
    points = [
        (x * step, y * step, math.sin(x * step) * math.cos(y * step))
        for y in range(side)
        for x in range(side)
    ]
    corners = (y * side + x for y in range(side - 1) for x in range(side - 1))
    faces = [f for i in corners for f in ((i, i + 1, i + side + 1), (i, i + side + 1, i + side))]
    return points, faces


def terrain_ac3d(folder: Path, triangles: int) -> Path:
    smooth = 0x10
    return write_ac3d(
        folder / f"terrain-{triangles}.ac", [ac3d_object("terrain", *terrain(triangles), smooth)]
    )


def terrain_obj(folder: Path, triangles: int) -> Path:
    """With texture coordinates and normals, as exporters write it."""
    points, faces = terrain(triangles)
    path = folder / f"terrain-{triangles}.obj"
    with path.open("w") as file:
        for x, y, z in points:
            file.write(f"v {x:.6f} {z:.6f} {-y:.6f}\nvt {x / FIELD_M:.6f} {y / FIELD_M:.6f}\n")
            slope = (-math.cos(x) * math.cos(y), 1, -math.sin(x) * math.sin(y))
            file.write("vn " + " ".join(f"{c / math.hypot(*slope):.6f}" for c in slope) + "\n")
        for face in faces:
            file.write("f " + " ".join(f"{i + 1}/{i + 1}/{i + 1}" for i in face) + "\n")
    return path
