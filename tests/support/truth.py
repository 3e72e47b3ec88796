"""Values that owe nothing to nasbench."""

from fractions import Fraction
from itertools import groupby

import mpmath

from driver import SOURCE, read_csv

mpmath.mp.dps = 120


def fraction(x):
    return Fraction(mpmath.nstr(mpmath.mpf(x), 60))


def mpf(x):
    x = Fraction(x)
    return mpmath.mpf(x.numerator) / x.denominator


def known_eigenvalues():
    """(symbol, --precond arguments, n, --index text, values) for each matrix in the data."""
    rows = read_csv((SOURCE / "tests/data/eigenvalues.csv").read_text())
    for (symbol, precond, n), group in groupby(rows, lambda r: (r["symbol"], r["precond"], r["n"])):
        values = {int(row["j"]): Fraction(row["lambda"]) for row in group}
        yield (symbol, ["--precond", precond] if precond else [], int(n),
               ",".join(map(str, sorted(values))), [values[j] for j in sorted(values)])


def paper_cells():
    return read_csv((SOURCE / "tests/data/paper-tables.csv").read_text())


def toeplitz(column, n):
    column = [x if isinstance(x, mpmath.mpf) else mpf(x) for x in column] + [0] * n
    return mpmath.matrix([[column[abs(i - k)] for k in range(n)] for i in range(n)])


def eigenvalues(column, n, precond=None):
    matrix = toeplitz(column, n)
    if precond is not None:
        inverse = mpmath.inverse(mpmath.cholesky(toeplitz(precond, n)))
        matrix = inverse * matrix * inverse.T
    return sorted(fraction(x) for x in mpmath.eigsy(matrix, eigvals_only=True))


def times(p, q):
    product = [0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for k, b in enumerate(q):
            product[i + k] += a * b
    return product


def column_of_powers(powers):
    """The first column of sum c_k (2 - 2 cos t)^k."""
    column, term = [0] * len(powers), [1]
    for k, c in enumerate(powers):
        for lag in range(k + 1):
            column[lag] += c * term[k + lag]
        term = times(term, [-1, 2, -1])
    return column


def band(column):
    return "band:" + ",".join(map(str, column))
