"""The Python package, beside SciPy and NumPy in the same process."""

import time
import timeit
import warnings
from typing import Callable

import nasbench
import numpy as np
import scipy.linalg
from columns import columns
from timing import least_seconds


def each_call(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=200, repeat=7)) / 200


def main() -> None:
    own = each_call(lambda: nasbench.eigvalsh([4, 3], 5000))
    peer = least_seconds(lambda: scipy.linalg.eigvalsh_tridiagonal(np.full(5000, 4.0), np.full(4999, 3.0)))
    print(f"eigvalsh_tridiagonal over eigvalsh([4, 3], 5000): {peer / own:.0f} (target >= 100), {1e3 * own:.1f} ms")
    speeds = []
    for column in columns(1000).values():
        matrix = scipy.linalg.toeplitz(column)
        peer = least_seconds(lambda: scipy.linalg.eigvalsh(matrix))
        # Until the idle threads of BLAS stop spinning.
        time.sleep(0.2)
        speeds.append(peer / least_seconds(lambda: nasbench.eigvalsh(column, tol=1e-13)))
    print(f"eigvalsh over tol=1e-13 at n = 1000: least {min(speeds):.1f} (target >= 1), median {np.median(speeds):.1f}")
    print("a 10 x 10 matrix, over numpy.linalg.eigvalsh (target <= 20): as a column, and whole")
    warnings.simplefilter("ignore", nasbench.AccuracyWarning)
    for name, column in [("tridiagonal", np.r_[4.0, 3, [0] * 8]), ("AR(1)", 0.5**np.arange(10)),
                         *((name, columns(10)[name]) for name in ["noise", "Hermitian noise", "Gaussian"])]:
        matrix = scipy.linalg.toeplitz(column)
        peer = each_call(lambda: np.linalg.eigvalsh(matrix))
        ratios = [each_call(lambda: nasbench.eigvalsh(a)) / peer for a in [column, matrix]]
        print(f"{ratios[0]:6.1f} {ratios[1]:6.1f}  {1e6 * peer:.1f} us  {name}", flush=True)


if __name__ == "__main__":
    main()
