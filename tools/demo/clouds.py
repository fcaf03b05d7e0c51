"""The sky's cloud map. With the slopes stored beside the thickness, one fetch lights a cloud."""

import numpy as np

from noise import Field, blur, fractal, lookup, slopes

SIZE = 512


def cloud_map() -> Field:
    """Red is the thickness; green and blue are its slopes to the east and the north, about 0.5."""
    banks = fractal(1, SIZE, 130, 2.4)
    billows = sum(abs(fractal(seed, SIZE, pixels, 3.2)) * pixels**0.7
                  for seed, pixels in enumerate((48, 24, 12, 6, 3), start=2))
    thickness = banks + 0.6 * (billows - billows.mean()) / billows.std()
    y, x = np.indices(thickness.shape)
    thickness = lookup(thickness, x + 2.5 * fractal(8, SIZE, 70, 2.5),
                       y + 2.5 * fractal(9, SIZE, 70, 2.5))
    east, north = slopes(blur(thickness, 1.2) + 2 * blur(thickness, 4))
    scale = 0.17 / east.std()
    return 0.5 + np.dstack([0.16 * thickness / thickness.std(), east * scale, north * scale])
