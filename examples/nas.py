"""NAS, for a monotone symbol with simple ends: nasbench --methods nas.py,NAS --symbol kms:0.5 --n 256..4096"""
# levels: 5

from typing import Any

import numpy as np

CELLS, GRIDS, STENCIL = 101, 5, 10


def ratio(problem: Any, theta: Any, n: int) -> Any:
    return problem.f(theta, n) / problem.g(theta, n) if problem.has_preconditioner else problem.f(theta, n)


def expansion(problem: Any) -> Any:
    """Row l has r_(l+1) / CELLS^l at the coarse nodes, where s = theta + sum r_l h^l. It is 0 at both ends."""
    steps = np.diff(ratio(problem, np.linspace(0, np.pi, 1000)[1:], CELLS - 1))
    if steps.min() < 0 < steps.max():
        problem.skip("the symbol is not monotone")
    sign, nodes, over_h = (1 if steps.sum() > 0 else -1), np.arange(1, CELLS), np.zeros((GRIDS, CELLS + 1))
    for k in range(GRIDS):
        n = CELLS * 2**k - 1
        exact, s = problem.eigenvalues(n)[::sign][nodes * 2**k - 1], np.full(CELLS - 1, np.pi / 2)
        for halving in range(2, 56):
            s += sign * np.sign(exact - ratio(problem, s, n)) * np.pi / 2**halving
        over_h[k, nodes] = (s - np.pi * nodes / CELLS) * (n + 1)
    return np.linalg.solve(np.vander(0.5 ** np.arange(GRIDS), increasing=True), over_h)


def eigenvalues(problem: Any, n: int, level: int) -> Any:
    r = problem.keep("expansion", lambda: expansion(problem))
    j, h = np.arange(1, n + 1), 1 / (n + 1)
    s = np.pi * j * h
    for term in range(level - 1):
        count = STENCIL - term
        start = np.clip((2 * j * CELLS // (n + 1) + 2 - count) // 2, 0, CELLS + 1 - count)
        x = j * CELLS * h - start
        for a in range(count):
            lagrange = np.prod([(x - b) / (a - b) for b in range(count) if b != a], axis=0)
            s += h * (CELLS * h) ** term * r[term, start + a] * lagrange
    return np.sort(ratio(problem, s, n))
