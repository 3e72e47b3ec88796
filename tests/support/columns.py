"""First columns with no symbol to lean on."""

import numpy as np
import scipy.special


def fractional_noise(n, hurst=0.75):
    """The second difference of k^2H / 2, by its series where that would cancel."""
    k, power = np.arange(n, dtype=float), 2 * hurst
    column = (abs(k + 1)**power - 2 * k**power + abs(k - 1)**power) / 2
    column[8:] = sum(scipy.special.binom(power, 2 * m) * k[8:]**(power - 2 * m) for m in range(1, 11))
    return column


def columns(n, seed=0):
    k, random = np.arange(n), np.random.default_rng([n, seed])
    series = random.standard_normal(4 * n)
    return {
        "noise": random.standard_normal(n),
        "autocorrelation": np.fft.irfft(abs(np.fft.rfft(series, 8 * n))**2)[:n] / (4 * n),
        "Gaussian": np.exp(-(k / 50)**2),
        "narrow Gaussian": np.exp(-(k / 3)**2),
        "Matern": (1 + k / 30) * np.exp(-k / 30),
        "periodic": np.exp(-2 * np.sin(np.pi * k / 37.3)**2),
        "prolate": np.sinc(k / 2) / 2,
        "Slepian": 8 / n * np.sinc(8 * k / n),
        "fractional": fractional_noise(n),
        "rank one": np.ones(n),
        "identity": 1.0 * (k == 0),
        "two corners": 1.0 * (k == n - 1),
        "each value four times": random.standard_normal(n) * (k % 4 == 0),
        "huge": 1e150 * random.standard_normal(n),
        "tiny": 1e-150 * random.standard_normal(n),
        "Hermitian noise": random.standard_normal(n) + 1j * random.standard_normal(n) * (k > 0),
        "Hermitian smooth": 1 / (1 + 1j * k),
    }
