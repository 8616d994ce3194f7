"""Writes the .npy files beside this script with NumPy itself, for NpyFormatTests."""

from pathlib import Path

import numpy as np


def main() -> None:
    here = Path(__file__).parent
    basis = np.array([[1, -2], [3, 4], [5, 600]])
    for name, dtype in [("f8", "<f8"), ("f4-big", ">f4"), ("f2", "<f2"), ("i8", "<i8"), ("i2-big", ">i2"), ("c16", "<c16")]:
        np.save(here / f"basis-{name}.npy", basis.astype(dtype))
    np.save(here / "basis-fortran.npy", np.asfortranarray(basis.astype(">f8")))
    with open(here / "basis-version2.npy", "wb") as file:
        np.lib.format.write_array(file, basis, version=(2, 0))

    channels = np.arange(24).reshape(4, 3, 2) * (1 - 0.5j)
    np.save(here / "channels.npy", channels)
    np.save(here / "channels-fortran-big.npy", np.asfortranarray(channels.astype(">c8")))
    np.save(here / "target-u8.npy", np.array([2**64 - 1, 7], dtype="<u8"))
    np.save(here / "refused-nan.npy", np.array([[1, 2], [np.nan, 4]]))
    np.save(here / "refused-strings.npy", np.array([["1", "2"]]))


if __name__ == "__main__":
    main()
