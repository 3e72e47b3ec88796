"""Bands of every kind, by doubling and by the round trip, against known values, SciPy and identities."""

import subprocess
import unittest
from fractions import Fraction
from itertools import groupby

import mpmath
import numpy as np
import scipy.linalg

from driver import BRIEF, NASBENCH, SOURCE, DriverTest, read_csv
from kinds import ROUNDS, SEED, draw
from truth import fraction, known_eigenvalues

DATA = SOURCE / "tests/data"
KINDS = ["band", "complex", "block", "complex block", "corner", "complex block corner", "pencil",
         "complex block pencil", "corner pencil", "arma", "arma pencil"]

MONTHLY = "arma:ar=0.5" + ",0" * 10 + ",0.7,-0.35:ma=0.3" + ",0" * 10 + ",0.4,0.12"
# Squares of 2 sin(t/2), 2 cos(t/2) and 2 cos t - 0.3, as bands.
AT_ZERO, AT_PI, INSIDE = "2,-1", "2,1", "2.09,-0.6,1"


def product(*bands):
    """The band whose symbol is the product of theirs, with every digit."""
    full = [Fraction(1)]
    for band in bands:
        half = [Fraction(entry) for entry in band.split(",")]
        full = np.convolve(full, half[:0:-1] + half)
    return "band:" + ",".join(map(str, full[len(full) // 2:]))


class Bands(DriverTest):
    def spectrum(self, n, symbol, *arguments, method="TRIP"):
        path = self.folder() / "x.npy"
        done = self.succeeds("eig", "--n", n, "--output", path, "--method", method, "--symbol", symbol, *arguments)
        self.assertTrue(method == "LAPACK" or "to full accuracy" in done.stderr, done.stderr)
        values = np.load(path)
        self.assertTrue((np.diff(values) >= 0).all(), symbol)
        return values

    def assert_as_doubling(self, values, indices, symbol, *arguments):
        indices = sorted({1, len(values), *map(int, indices)})
        truth = self.exact(symbol, len(values), "--index", ",".join(map(str, indices)), *arguments)
        floor = max(-truth[0], truth[-1]) if truth[0] < 0 < truth[-1] else 0
        self.assert_close(values[np.array(indices) - 1], truth, 2e-16, floor * Fraction(2e-16), symbol)

    def test_known_values_with_no_warning(self):
        rows = read_csv((DATA / "bands.csv").read_text())
        self.assertEqual(len(rows), 560)
        for (symbol, precond, n), group in groupby(rows, lambda row: (row["symbol"], row["precond"], row["n"])):
            indices, known = zip(*((row["j"], Fraction(row["lambda"])) for row in group))
            for precision, limit in [("double", 1e-15), ("quad", 1e-24)][:1 if BRIEF else 2]:
                done = self.succeeds("eig", "--symbol", symbol, "--n", n, "--index", ",".join(indices), "--quiet",
                                     "--precision", precision, *(["--precond", precond] if precond else []), cwd=DATA)
                self.assertEqual(done.stderr, "")
                floor = 0 if known[0] > 0 else max(map(abs, known)) * Fraction(limit)
                self.assert_close(done.stdout.split(), known, 0 if floor else limit, floor, f"{symbol} {n}")

    def test_doubling_gives_small_eigenvalues_all_their_digits(self):
        for symbol, precond, n, indices, values in known_eigenvalues():
            if n >= 10**12:
                self.assert_close(self.exact(symbol, n, "--index", indices, *precond), values, 1e-24, note=symbol)
        # The edge states of N cells are +-(1 - r^2) r^N / r, with r = 1/1.2, up to a relative N r^2N.
        state = Fraction(11, 36) * Fraction(5, 6)**499
        self.assert_close(self.exact("block:0,1,1,0:0,1.2,0,0", 1000, "--index", "500,501"), [-state, state], 1e-24)
        self.assert_close(self.exact("fl:3", 300)[:3], self.eig("fl:3", 300, "--index", "1..3", "--method", "PHASE",
                                                                "--precision", "quad"), 1e-24)

    def test_random_problems_agree_with_scipy_in_every_value(self):
        random = np.random.default_rng(SEED)
        for kind in KINDS[::2] if BRIEF else KINDS * ROUNDS:
            for method, n in [("TRIP", random.integers(700, 900)), ("exact", random.integers(7, 120)),
                              ("LAPACK", random.integers(7, 300))]:
                arguments, f, g = draw(random, kind, int(n), self.folder())
                truth = scipy.linalg.eigvalsh(f.toarray(), None if g is None else g.toarray())
                with self.subTest(f"{method} {n} {arguments}"):
                    found = self.spectrum(n, *arguments, method=method)
                    self.assertLessEqual(abs(found - truth).max(), 1e-13 * abs(truth).max())

    def test_large_spectra_have_the_sums_of_their_entries(self):
        random = np.random.default_rng(SEED)
        for kind in KINDS[:6] * ROUNDS:
            n = 10**5 + int(random.integers(6))
            arguments, f, _ = draw(random, kind, n, self.folder())
            with self.subTest(f"{n} {arguments}"):
                values = self.spectrum(n, *arguments)
                squares = (abs(f.data)**2).sum()
                self.assert_close([values.sum(), (values**2).sum()], [f.diagonal().real.sum(), squares],
                                  absolute=1e-14 * squares)
                self.assert_as_doubling(values, random.integers(1, n, 20), *arguments)

    def test_ten_million_values(self):
        n = 10**6 if BRIEF else 10**7
        for symbol, trace, squares in [("band:1,1,1", n, 5 * n - 6), ("band:2,0,-1", 2 * n, 6 * n - 4),
                                       ("band:2,0.5+1i,-0.25i", 2 * n, 6.625 * n - 2.75),
                                       ("block:0,1,1,0:0,1.2,0,0", 0, 2.44 * n - 2.88),
                                       (f"matrix:{DATA}/samples/cantilever.txt", 6 * n - 5, 70 * n - 93)]:
            values = self.spectrum(n, symbol)
            self.assert_close([values.sum(), (values**2).sum()], [trace, squares], 0, 1e-14 * squares, symbol)
            self.assert_as_doubling(values, [*np.geomspace(2, n / 2, 25), *np.linspace(n / 3, n - 1, 15)], symbol)

    def test_no_eigenvalue_is_lost_where_they_coincide(self):
        def sines(count):
            return 2 * np.cos(np.pi * np.arange(1, count + 1) / (count + 1))
        n = 24000
        for symbol, parts in [("band:0,0,1", [sines(n // 2)] * 2), ("band:0,0,0,1", [sines(n // 3)] * 3),
                              ("block:0,0,0,0:1,0,0,1", [sines(n // 2)] * 2),
                              ("block:0,0,0,0.5:1,0,0,0", [sines(n // 2), np.full(n // 2, 0.5)]),
                              ("block:0,0,0,1:1,0,0,-2i", [sines(n // 2), 1 + 2 * sines(n // 2)]),
                              ("block:0,1,1,0:0,1,0,0", [sines(n)]), ("block:1,2,2,1", [[-1, 3]] * (n // 2))]:
            self.assertLess(abs(self.spectrum(n, symbol) - np.sort(np.concatenate(parts))).max(), 4e-15, symbol)

    def test_a_state_inside_the_band_that_barely_touches_it(self):
        for coupling in [0, 1e-12, 1e-3]:
            sample = scipy.linalg.toeplitz([0, 1] + [0] * 6).astype(float)
            sample[:2, :2] = [[0.3, coupling], [coupling, 0]]
            path, n = self.folder() / "sample.npy", 5000
            np.save(path, sample)
            truth = scipy.linalg.eigvalsh_tridiagonal([0.3] + [0] * (n - 1), [coupling] + [1] * (n - 2))
            self.assertLess(abs(self.spectrum(n, f"matrix:{path}") - truth).max(), 5e-14)

    def assert_whole_spectrum(self, symbol, *arguments):
        """All of a modest order, and a huge one that is right in places and not refused as a whole."""
        n = 20000
        places = [*np.geomspace(2, n / 2, 8), *(n - np.geomspace(2, n / 2, 5))]
        self.assert_as_doubling(self.spectrum(n, symbol, *arguments), places, symbol, *arguments)
        command = [NASBENCH, "eig", "--symbol", symbol, "--n", "1e8", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            values = [process.stdout.readline() for _ in range(3000)]
            process.stdout.close()
            self.assertEqual(process.wait(600), 0, process.stderr.read())
        truth = self.exact(symbol, 10**8, "--index", "1,500,3000,n", *arguments)
        floor = max(-truth[0], truth[-1]) if truth[0] < 0 < truth[-1] else 0
        self.assert_close([float(values[j - 1]) for j in [1, 500, 3000]], truth[:3], 2e-16, floor * Fraction(2e-16))

    def test_nearly_flat_bands(self):
        cells = 50000
        cosines = np.cos(np.pi * np.arange(1, cells + 1, dtype=np.longdouble) / (cells + 1))
        for coupling in [1e-5, 1e-8, 1e-11, 1e-15]:
            upper = np.sqrt(1 + coupling * (coupling + 2 * cosines))
            values = self.spectrum(2 * cells + 1, f"block:0,{coupling},{coupling},0:0,1,0,0")
            self.assertLess(abs(values - np.sort([*upper, 0, *-upper])).max(), 2e-16, coupling)
        for symbol in ["block:0,1e-8,1e-8,0:0,1,0,0", "block:0,0,0,0:-1,-1.00000001,1.00000001,1",
                       "block:0,1,0,1,0,1e-7,0,1e-7,0.5:0,0,1,0,0,0,0,0,0"]:
            self.assert_whole_spectrum(symbol)

    def test_zeros_that_a_pencil_shares(self):
        cases = [([AT_ZERO], "3,2,1", "1"), ([AT_PI, AT_PI], "1,1,1", "3,1"), ([INSIDE], "3,1", "1"),
                 ([AT_ZERO] * 3, "3,1", "1"), ([AT_ZERO, AT_PI, INSIDE], "0,1", "3,-1")]
        for shared, f, g in cases[:3 if BRIEF else None]:
            self.assert_whole_spectrum(product(*shared, f), "--precond", product(*shared, g))

    @unittest.skipIf(BRIEF, "it takes minutes with the sanitizers")
    def test_a_shared_zero_with_more_channels_than_any_width(self):
        pencil = ["band:2" + ",0" * 9 + ",-1", "--precond", "band:2,-1"]
        self.assert_as_doubling(self.spectrum(6000, *pencil), [1000, 2000, 3000], *pencil)

    def test_flat_minima_inside(self):
        cases = [[INSIDE] * 3, ["2,0,-1"] * 4, [INSIDE] * 4 + ["-3,1"]]
        for factors in cases[:1 if BRIEF else None]:
            self.assert_whole_spectrum(product(*factors))

    def test_many_channels(self):
        random = np.random.default_rng(SEED)
        blocks = random.integers(-9, 10, (3, 4, 4))
        blocks[0] += blocks[0].T
        n = 6000
        for symbol in ["band:1" + ",1" * 16, MONTHLY, "band:1,2i,-1,1+1i,0.5,3,-2i",
                       "block:" + ":".join(",".join(map(str, block.flat)) for block in blocks)]:
            self.assert_as_doubling(self.spectrum(n, symbol), random.integers(1, n, 6), symbol)
        values = self.spectrum(n, "band:1" + ",1" * 16)
        self.assert_close([values.sum(), (values**2).sum()], [n, 33 * n - 16 * 17], absolute=1e-15 * 33 * n)

    def test_seasonal_unit_roots_keep_the_digits_of_their_small_values(self):
        cells, zeros = 500, ",0" * 10
        sines = 4 * np.sin(np.arccos(np.longdouble(-1)) * np.arange(1, cells + 1) / (2 * cells + 2))**2
        values = self.spectrum(12 * cells, f"arma:ma=0{zeros},-1")
        self.assertLess(abs(values / np.repeat(sines, 12) - 1).max(), 2e-16)
        airline = f"arma:ma=-1{zeros},-1,1"
        self.assert_as_doubling(self.spectrum(6000, airline), np.geomspace(2, 4000, 30), airline)

    def test_counts_side_by_side_do_not_depend_on_their_neighbours(self):
        arguments = ["band:1,1,1,1,1,1", 5000, "--method", "TRIP"]
        whole = self.eig(*arguments)
        self.assertEqual(self.eig(*arguments, "--index", "2003..2011,2500"), whole[2002:2011] + [whole[2499]])
        self.assertEqual(self.eig(*arguments, env={"NASBENCH_KERNEL": "avx2"}), whole)
        self.assert_close(self.eig(*arguments, env={"NASBENCH_KERNEL": "portable"}), whole, absolute=4e-15)

    def test_free_ends_have_an_exact_zero(self):
        done = self.succeeds("eig", "--symbol", f"matrix:{SOURCE}/examples/free_ends.txt", "--n", "1e12",
                             "--index", "1,2", "--precision", "quad")
        self.assertIn("to full accuracy (0 stands for less than", done.stderr)
        self.assert_close(done.stdout.split(), [0, fraction(4 * mpmath.sin(mpmath.pi / 2e12)**2)], 1e-24)

    def test_past_the_limits_other_methods_take_over(self):
        wide = "band:1" + ",0" * 69 + ",1i"
        self.refuses("up to a width of 16", "eig", "--symbol", wide, "--n", 140, "--method", "TRIP")
        self.assert_close(self.eig(wide, 140), [0] * 70 + [2] * 70, absolute=1e-15)
        self.assert_close(self.eig("band:2" + ",0" * 19 + ",-1", "2e10", "--index", "20"),
                          [fraction(4 * mpmath.sin(mpmath.pi / (2 * 10**9 + 2))**2)], 1e-15)


if __name__ == "__main__":
    unittest.main()
