"""A program for `cmd`: the SciPy routine that is named as its argument. Its time leaves out building the matrix."""

import sys
from typing import Callable, Optional

import numpy as np
import scipy.linalg
import scipy.sparse.linalg
from timing import least_seconds

Solver = Callable[[], np.ndarray]


def matrix_of(lines: list[list[str]], key: str, n: int) -> Optional[np.ndarray]:
    own = [words for words in lines if words[0].lower() == key]
    if not own:
        return None
    if own[0][0] == key:
        return scipy.linalg.toeplitz(np.r_[np.array(own[0][1:], float), np.zeros(n)][:n])
    entries = np.array([words[1:] for words in own], float)
    lower = np.zeros((n, n), complex)
    lower[tuple(entries[:, :2].T.astype(int) - 1)] = entries[:, 2:] @ [1, 1j]
    whole = lower + np.tril(lower, -1).conj().T
    return whole if whole.imag.any() else whole.real.copy()


def solver_for(routine: str, f: np.ndarray, g: Optional[np.ndarray], first: int, last: int) -> Optional[Solver]:
    """None if the routine does not apply."""
    n, width = len(f), scipy.linalg.bandwidth(f)[0]
    count = last - first + 1
    if routine == "eigvalsh":
        subset = None if count > n / 2 else (first, last)
        return lambda: scipy.linalg.eigvalsh(f, g, subset_by_index=subset)
    if g is not None:
        return None
    if routine == "eigvalsh_tridiagonal" and width == 1 and not np.iscomplexobj(f):
        return lambda: scipy.linalg.eigvalsh_tridiagonal(f.diagonal(), f.diagonal(1), lapack_driver="sterf")
    if routine == "eigvals_banded" and width < n / 24:
        band = np.array([np.r_[f.diagonal(-lag), np.zeros(lag)] for lag in range(width + 1)])
        return lambda: scipy.linalg.eigvals_banded(band, lower=True)
    if routine == "eigsh" and last == n - 1 and count < 50:
        product = scipy.sparse.linalg.LinearOperator(
            f.shape, lambda x: scipy.linalg.matmul_toeplitz(f[:, 0], x), dtype=f.dtype)
        return lambda: np.sort(scipy.sparse.linalg.eigsh(product, count, which="LA", return_eigenvectors=False))
    return None


def main() -> None:
    lines = [words for words in map(str.split, sys.stdin) if words]
    problem = {words[0]: words[1:] for words in lines}
    n, (first, last) = int(problem["n"][0]), (int(word) - 1 for word in problem["wanted"])
    f = matrix_of(lines, "f", n)
    solve = None if f is None else solver_for(sys.argv[1], f, matrix_of(lines, "g", n), first, last)
    if solve is None:
        print("skip the routine does not apply")
        return
    found = solve()
    print("seconds", least_seconds(solve, 0.3))
    np.savetxt(sys.stdout, found if len(found) == n else np.pad(found, (first, n - 1 - last), "edge"), fmt="%.17g")


if __name__ == "__main__":
    main()
