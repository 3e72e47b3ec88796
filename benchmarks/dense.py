"""DC and EDGE, beside SciPy and LAPACK. With NASBENCH_MILLION=1, also all of n = 10^6."""

import os
import subprocess
import tempfile
import time

import numpy as np
import scipy.linalg
import scipy.sparse.linalg
from columns import columns, fractional_noise
from timing import NASBENCH, least_seconds, seconds


def saved(folder: str, column: np.ndarray) -> str:
    np.save(f"{folder}/column.npy", column)
    return f"file:{folder}/column.npy"


def eigsh_seconds(column: np.ndarray) -> float:
    operator = scipy.sparse.linalg.LinearOperator(
        (len(column),) * 2, lambda x: scipy.linalg.matmul_toeplitz(column, x), dtype=float)
    return least_seconds(lambda: scipy.sparse.linalg.eigsh(operator, 10, which="LA", return_eigenvectors=False))


def ends(folder: str) -> None:
    print("fractional noise from a file: eigsh over the ten largest (target >= 3); the smallest over those (<= 5)")
    for n in [10**5, 10**6]:
        column = fractional_noise(n)
        top, one, ten = (seconds(saved(folder, column), str(n), "--index", j) for j in ["n-9..n", "1", "1..10"])
        peer = eigsh_seconds(column)
        print(f"n = {n}: {peer / top:.1f} ({top:.2f} s, {peer:.1f} s); one {one / top:.1f}, ten {ten / top:.1f}",
              flush=True)


def against_eigvalsh(folder: str) -> None:
    print("eigvalsh over eig --tolerance 1e-13, on the column where that is least (target >= 1)")
    for n in [1000, 1500, 2500]:
        ratios = {}
        for name, column in columns(n).items():
            matrix = scipy.linalg.toeplitz(column)
            peer = least_seconds(lambda: scipy.linalg.eigvalsh(matrix))
            ratios[name] = peer / seconds(saved(folder, column), str(n), "--tolerance", "1e-13")
        worst = min(ratios, key=lambda name: ratios[name])
        print(f"n = {n}: {ratios[worst]:.1f} on {worst}; the median is {np.median([*ratios.values()]):.1f}", flush=True)


def whole_spectra(folder: str) -> None:
    baseline = seconds("kms:0.5", "4096", "--method", "LAPACK")
    print(f"n = 32768, over LAPACK's {baseline:.1f} s at 4096 (target <= 6 for noise): all, and three in the middle")
    for name in ["Gaussian", "prolate", "Matern", "Hermitian noise", "noise"]:
        symbol = saved(folder, columns(32768)[name])
        whole, middle = (seconds(symbol, "32768", "--method", "DC", "--index", j) for j in ["1..n", "16383..16385"])
        print(f"{whole / baseline:5.2f} {whole:5.1f} s {middle:5.1f} s  {name}", flush=True)
    for n in [262144, 10**6] if os.environ.get("NASBENCH_MILLION") else [262144]:
        start = time.perf_counter()
        child = subprocess.Popen([NASBENCH, "eig", "--symbol", saved(folder, columns(n)["noise"]), "--tolerance",
                                  "1e-13", "--quiet"], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        assert status == 0
        own = time.perf_counter() - start
        print(f"noise, n = {n}: {own:.0f} s, {own / whole:.1f} times n = 32768 (target <= 16 at 262144), "
              f"{usage.ru_maxrss * 1024e-9:.2f} GB", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ends(folder)
        against_eigvalsh(folder)
        whole_spectra(folder)


if __name__ == "__main__":
    main()
