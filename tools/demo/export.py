"""Writes a scene as OBJ, MTL and model XML."""

from collections.abc import Iterable

import numpy as np

from shapes import Lamp, Patch, Point

HEADER = "Written by tools/demo/generate.py."

MATERIALS = {
    "paving": "Kd 1 1 1; Ks 0.6 0.6 0.6; Ns 10; map_Kd paving.jpg; norm paving-normals.jpg",
    "painted": "Kd 1 1 1; map_Kd atlas.jpg",
    "lit": "Kd 0.6 0.6 0.6; Ke 1 1 1; map_Kd atlas.jpg",
    "flame": "Kd 1 0.68 0.45; Ke 1 1 1",
    "stone": "Kd 0.66 0.6 0.52",
    "iron": "Kd 0.11 0.11 0.12; Ks 0.25 0.25 0.25; Ns 26",
    "bronze": "Kd 0.5 0.34 0.14; Ks 0.7 0.7 0.7; Ns 26",
    "frame": "Kd 0.13 0.25 0.23",
    "bark": "Kd 0.27 0.2 0.14",
    "lemon": "Kd 1 0.78 0.12",
    "shade": "Kd 0.08 0.13 0.06",
    "leaves": "Kd 0.46 0.62 0.22; map_Kd leaves.png",
    "dark-leaves": "Kd 0.24 0.38 0.16; map_Kd leaves.png",
    "needles": "Kd 0.24 0.36 0.17; map_Kd leaves.png",
    "blossom": "Kd 1 0.26 0.52; map_Kd leaves.png",
    "glass": "Kd 0.7 0.85 0.9; Ke 0.75 0.42 0.1; Ks 1 1 1; Ns 80; d 0.25",
    "water": "Kd 0.16 0.42 0.55; Ke 0.04 0.24 0.32; Ks 1 1 1; Ns 80; d 0.6",
    "spray": "Kd 0.8 0.9 1; Ke 0.3 0.45 0.5; d 0.45",
}


def number(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:g}"


def mtl_text() -> str:
    blocks = [f"newmtl {name}\n" + lines.replace("; ", "\n") for name, lines in MATERIALS.items()]
    return "\n\n".join([f"# {HEADER}", *blocks]) + "\n"


def obj_text(patches: list[Patch], library: str) -> str:
    """One object for each material, under the same name."""
    lines = [f"# {HEADER}", f"mtllib {library}"]
    known: dict[str, dict[str, int]] = {"v": {}, "vt": {}, "vn": {}}

    def index(kind: str, values: Iterable[float], decimals: int) -> int:
        text = " ".join(number(value, decimals) for value in values)
        if text not in known[kind]:
            known[kind][text] = len(known[kind]) + 1
            lines.append(f"{kind} {text}")
        return known[kind][text]

    y_up = np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])
    for material, statements in MATERIALS.items():
        lines += [f"o {material}", f"usemtl {material}"]
        for patch in (p for p in patches if p.finish.material == material):
            for face in patch.faces:
                corners = {}  # by position, since a lathe's points meet on its axis
                for position, normal, uv in zip(*patch.corners(face)):
                    vt = index("vt", uv, 4) if "map_Kd" in statements else ""
                    corners[index("v", position @ y_up, 3)] = vt, index("vn", normal @ y_up, 1)
                if len(corners) >= 3:
                    lines.append("f " + " ".join(f"{v}/{vt}/{vn}"
                                                 for v, (vt, vn) in corners.items()))
    return "\n".join(lines) + "\n"


def element(name: str, parts: str, values: Point) -> str:
    inside = "".join(f"<{part}>{number(value, 3)}</{part}>" for part, value in zip(parts, values))
    return f"<{name}>{inside}</{name}>"


def light_animation(lamp: Lamp) -> str:
    lines = ["<type>light</type>", f"<name>{lamp.name}</name>",
             f"<light-type>{'spot' if lamp.direction else 'point'}</light-type>",
             element("position", "xyz", lamp.position)]
    if lamp.direction:
        # The beam has faded to a twentieth where it is cut off.
        exponent = np.log(0.05) / np.log(np.cos(np.radians(lamp.cutoff_deg)))
        lines += [element("direction", "xyz", lamp.direction),
                  f"<cutoff>{lamp.cutoff_deg}</cutoff>",
                  f"<exponent>{number(exponent, 1)}</exponent>"]
    lines += [element("ambient", "rgb", np.multiply(lamp.color, 0.1)),
              element("diffuse", "rgb", lamp.color), element("specular", "rgb", lamp.color),
              element("attenuation", "clq",
                      (1, 0, (6 if lamp.direction else 22) / lamp.reach_m**2)),
              f"<far-m>{lamp.reach_m}</far-m>"]
    return "  <animation>\n" + "".join(f"    {line}\n" for line in lines) + "  </animation>\n"


def lamps_text(lamps: list[Lamp]) -> str:
    return (f'<?xml version="1.0" encoding="utf-8"?>\n<!-- {HEADER} -->\n<PropertyList>\n'
            + "".join(map(light_animation, lamps)) + "</PropertyList>\n")
