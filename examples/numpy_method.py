"""A method for `cmd`: NumPy's dense eigensolver.

    nasbench --methods 'NAS,cmd:run=python3 numpy_method.py' --symbol fl:2 --n 256..1024
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray


def toeplitz(entries: list[str], n: int) -> NDArray[np.float64]:
    column = np.zeros(max(n, len(entries)))
    column[: len(entries)] = [float(entry) for entry in entries]
    return column[np.abs(np.subtract.outer(np.arange(n), np.arange(n)))]


def hermitian(lines: list[list[str]], key: str, n: int) -> NDArray[np.complex128]:
    matrix = np.zeros((n, n), complex)
    for _, row, column, real, imaginary in (words for words in lines if words[0] == key):
        matrix[int(row) - 1, int(column) - 1] = complex(float(real), float(imaginary))
    return matrix + np.tril(matrix, -1).conj().T


def main() -> None:
    lines = [words for words in map(str.split, sys.stdin) if words]
    problem = {words[0]: words[1:] for words in lines}
    n = int(problem["n"][0])
    if n > 8192:
        print("skip a dense solve would take too long")
        return
    start = time.perf_counter()
    matrix = toeplitz(problem["f"], n) if "f" in problem else hermitian(lines, "F", n)
    if "g" in problem or "G" in problem:
        factor = np.linalg.cholesky(toeplitz(problem["g"], n) if "g" in problem else hermitian(lines, "G", n))
        matrix = np.linalg.solve(factor, np.linalg.solve(factor, matrix).conj().T)
    eigenvalues = np.linalg.eigvalsh(matrix)
    print("seconds", time.perf_counter() - start)
    np.savetxt(sys.stdout, eigenvalues, fmt="%.17g")


if __name__ == "__main__":
    main()
