# expect: correct
import numpy as np


def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    grid = np.linspace(a, b, 4)
    while np.ptp(grid) > 2 * tol:
        values = f(grid[1:3])
        k = np.argmin(values)
        grid = np.linspace(grid[k], grid[k + 2], 4)
    return grid.mean()
