"""Paints the patches, darkens them where they see little sky, and packs them into textures."""

import numpy as np
from PIL import Image

from noise import Field
from shapes import Patch, Texels, interpolation

MARGIN = 2  # texels around a chart, so that filtering stays inside it
PROBE_SPACING_M = 0.09
CELL_M = 0.09
DIRECTIONS = 200
DEEPEST_SHADE = np.array([0.36, 0.29, 0.26])  # what walls bounce into a corner is warm
REACH_M = 24  # the rest is scenery, too far away to shade or be shaded


def is_near(patch: Patch) -> bool:
    return bool(abs(patch.grid).max() < REACH_M)


def scatter(patches: list[Patch]) -> Field:
    """Points on every surface, so close that no cell of a depth map falls between them."""
    points = []
    for patch in patches:
        for face in patch.faces:
            first, *others = patch.corners(face)[0]
            for second, third in zip(others, others[1:]):
                edges = np.array([second - first, third - first])
                s, t = np.meshgrid(*(np.linspace(0, 1, int(length / CELL_M * 1.4) + 2)
                                     for length in np.linalg.norm(edges, axis=1)))
                points.append(first + np.stack([s, t], axis=-1)[s + t <= 1] @ edges)
    cloud = np.concatenate(points)
    voxels = np.floor(cloud / (CELL_M * 0.6)).astype(np.int64) @ (1, 1 << 12, 1 << 24)
    return cloud[np.unique(voxels, return_index=True)[1]]


def openness(probes: Field, normals: Field, blockers: Field) -> Field:
    """The share of the sky that each probe sees, from one depth map for each direction."""
    side = int(4 * REACH_M / CELL_M)
    seen, possible = np.zeros(len(probes)), np.zeros(len(probes))
    lifted = probes + normals * CELL_M
    for i in range(DIRECTIONS):
        z, angle = (i + 0.5) / DIRECTIONS, i * np.pi * (3 - 5**0.5)
        toward = np.array([np.cos(angle) * (1 - z * z)**0.5, np.sin(angle) * (1 - z * z)**0.5, z])
        right = np.array([-np.sin(angle), np.cos(angle), 0])
        to_cells = np.array([right, np.cross(toward, right)]).T / CELL_M
        blocker_cells, probe_cells = ((points @ to_cells + side / 2).astype(int) @ (1, side)
                                      for points in (blockers, lifted))
        nearest = np.full(side * side, -np.inf)
        np.maximum.at(nearest, blocker_cells, blockers @ toward)
        gap = np.maximum(nearest[probe_cells] - lifted @ toward - CELL_M / 2, 0)
        weight = np.maximum(normals @ toward, 0) + 1e-3
        # What is far away shades less, since it is lit and gives some light back.
        seen += weight * np.where(gap > 0, 0.6 * gap / (gap + 4), 1)
        possible += weight
    return seen / possible


def softened(values: Field) -> Field:
    padded = np.pad(values, 1, mode="edge")
    rows = padded[:-2] + 2 * padded[1:-1] + padded[2:]
    return (rows[:, :-2] + 2 * rows[:, 1:-1] + rows[:, 2:]) / 16


def sky_light(patches: list[Patch]) -> dict[Patch, Field]:
    """A coarse grid for each painted patch, from 0 in a crevice to 1 in the open."""
    painted = [p for p in patches if p.finish.paint and p.finish.material != "lit" and is_near(p)]
    grids = []
    for patch in painted:
        spacing = max(PROBE_SPACING_M, 4 / patch.finish.texels_per_m)
        u, v = (np.linspace(0, size, int(size / spacing) + 2)
                for size in (patch.width, patch.height))
        grids.append(patch.resample(np.dstack([patch.grid, patch.normals]), u, v))
    probes = np.concatenate([grid.reshape(-1, 6) for grid in grids])
    blockers = scatter([p for p in patches if p.finish.material != "glass" and is_near(p)])
    light = openness(probes[:, :3], probes[:, 3:], blockers)
    light *= 0.88 + 0.12 * probes[:, 5] + 0.06 * probes[:, 4]  # tells the sides of a thing apart
    ends = np.cumsum([grid[..., 0].size for grid in grids])
    return {patch: softened(part.reshape(grid.shape[:2]))
            for patch, grid, part in zip(painted, grids, np.split(light, ends[:-1]))}


def texels_of(patch: Patch, columns: int, rows: int, seed: int = 0) -> Texels:
    u = (np.arange(columns) + 0.5) * patch.width / columns
    v = (np.arange(rows) + 0.5) * patch.height / rows
    return Texels(*np.meshgrid(u, v), patch.width, patch.height, patch.resample(patch.grid, u, v),
                  seed)


def picture_of(patch: Patch, light: Field | None, columns: int, rows: int, seed: int = 0) -> Field:
    """Its first row is the bottom."""
    color = patch.finish.paint(texels_of(patch, columns, rows, seed))
    if light is None:
        return color
    up, across = (interpolation(np.linspace(0, 1, known), (np.arange(wanted) + 0.5) / wanted)
                  for known, wanted in zip(light.shape, (rows, columns)))
    return color * (DEEPEST_SHADE + (1 - DEEPEST_SHADE) * 1.12 * (up @ light @ across.T)[..., None])


def atlas(patches: list[Patch], light: dict[Patch, Field], size: int) -> Field:
    """Stacks the charts, tallest first, each on the lowest free spot, and notes where they are."""
    def extent(patch: Patch) -> tuple[int, int]:
        return (max(2, round(patch.height * patch.finish.texels_per_m)),
                max(2, round(patch.width * patch.finish.texels_per_m)))

    sheet = np.full((size, size, 3), 0.45)
    skyline = np.zeros(size, np.int16)
    for seed, patch in sorted(enumerate(patches), key=lambda item: extent(item[1]), reverse=True):
        rows, columns = extent(patch)
        chart = np.pad(picture_of(patch, light.get(patch), columns, rows, seed),
                       ((MARGIN, MARGIN), (MARGIN, MARGIN), (0, 0)), mode="edge")
        height, width = chart.shape[:2]
        floors = np.lib.stride_tricks.sliding_window_view(skyline, width).max(axis=1)
        left = floors.argmin()
        bottom = floors[left]
        if bottom + height > size:
            raise ValueError(f"the charts do not fit in {size} x {size} texels")
        sheet[bottom:bottom + height, left:left + width] = chart
        skyline[left:left + width] = bottom + height
        patch.chart = tuple(np.array([left + MARGIN, bottom + MARGIN, columns, rows]) / size)
    return sheet


def image_of(values: Field) -> Image.Image:
    return Image.fromarray((values.clip(0, 1) * 255 + 0.5).astype(np.uint8))
