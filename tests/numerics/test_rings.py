"""Periodic ends, against the symbol at the roots of unity and against LAPACK."""

import unittest

import mpmath
import numpy as np
import scipy.linalg
from driver import DriverTest, long
from kinds import ROUNDS, SEED, block_matrix, block_spec, draw_blocks
from vector_checks import VectorTest
from truth import fraction


def ring_of(blocks, n):
    count = n // len(blocks[0])
    lower = sum(np.kron(np.roll(np.eye(count), lag, axis=0), block / (1 if lag else 2))
                for lag, block in enumerate(blocks))
    return lower + lower.conj().T


def with_defect(random, blocks, n):
    """The same defect at any n, for a generator in the same state."""
    matrix = ring_of(blocks, n).astype(complex)
    sites = np.ix_(*[[-2, -1, 0, 1]] * 2)
    matrix[sites] += draw_blocks(random, 4, 0, np.iscomplexobj(blocks))[0]
    return matrix


class Rings(VectorTest):
    def test_random_rings_of_each_kind_at_any_order(self):
        random = np.random.default_rng(SEED)
        for size, reach, is_complex, is_pencil in [(1, 1, 0, 0), (1, 3, 0, 0), (1, 2, 1, 0), (2, 1, 0, 0), (3, 1, 1, 0),
                                                   (1, 2, 0, 1), (2, 2, 1, 1)] * ROUNDS:
            f, g = draw_blocks(random, size, reach, is_complex), draw_blocks(random, 1, 1, is_complex, 2)
            for cells in [1, 2, 3, 4, 5, 8, int(random.integers(9, 40)), int(random.integers(150, 250))]:
                n = cells * size
                arguments = [block_spec(f), "--ring", "--n", n, *["--precond", block_spec(g)] * is_pencil]
                matrices = ring_of(f, n), ring_of(g, n) if is_pencil else None
                with self.subTest(arguments=arguments):
                    truth = scipy.linalg.eigvalsh(*matrices)
                    values, vectors, _, _ = self.solve(*arguments)
                    self.assert_close(values, truth, absolute=1e-13)
                    self.assert_pairs(*matrices, values, vectors)
                    for method in ["TRIP", "exact:route=doubling"][:2 if cells < 9 else 1]:
                        done = self.succeeds("eig", "--symbol", *arguments, "--method", method)
                        self.assert_close(done.stdout.split(), truth, absolute=1e-13)

    def test_the_digits_of_a_huge_ring(self):
        n = 10**12
        indices = [2, 3, 4, n // 2, n]
        for symbol, f in [("fl:2", lambda t: (2 - 2 * mpmath.cos(t))**2),
                          ("band:0.6,-0.4,0.1", lambda t: (2 - 2 * mpmath.cos(t))**2 / 10),
                          ("expr:2-2*cos(t)+h^2", lambda t: 2 - 2 * mpmath.cos(t) + mpmath.mpf(n + 1)**-2)]:
            self.assert_close(self.eig(symbol, n, "--ring", "--index", ",".join(map(str, indices))),
                              [fraction(f(2 * mpmath.pi * (j // 2) / n)) for j in indices], 1e-15)
        self.assertEqual(self.eig("fl:2", n, "--ring", "--index", 1), [0])

    def test_a_whole_large_spectrum(self):
        path, n = self.folder() / "w.npy", 100001
        angles = 2 * np.pi * np.arange(n) / n
        for symbol, values in [("band:2,-1", 4 * np.sin(angles / 2)**2),
                               ("band:0,0.5+1i,0.25", np.cos(angles) - 2 * np.sin(angles) + np.cos(2 * angles) / 2)]:
            done = self.succeeds("eig", "--symbol", symbol, "--ring", "--n", n, "--output", path)
            self.assertIn("to full accuracy", done.stderr)
            self.assertLess(abs(np.load(path) - np.sort(values)).max(), 1e-14)

    @long
    def test_plane_waves_at_a_million(self):
        n = 10**6
        _, vectors, stated, _ = self.solve("band:2,-1", "--ring", "--n", n, "--index", "1..3")
        wave = np.exp(2j * np.pi * np.arange(n) / n) / np.sqrt(n)
        self.assertLess(stated, 1e-14)
        self.assertLess(abs(vectors[:, 0] - n**-0.5).max(), 1e-16)
        self.assertLess(abs(vectors[:, 1:] @ (vectors[:, 1:].T @ wave) - wave).max(), 1e-15)

    def test_a_sample_that_wraps_is_stretched(self):
        for seed, (size, reach, is_complex) in enumerate([(1, 1, 0), (1, 2, 1), (2, 1, 0), (2, 1, 1)] * ROUNDS, SEED):
            blocks = draw_blocks(np.random.default_rng(seed), size, reach, is_complex) + np.eye(size) * 2
            for make, words in [(lambda n: ring_of(blocks, n), "ring with period"),
                                (lambda n: with_defect(np.random.default_rng(seed), blocks, n), "defect at its seam")]:
                symbol = self.saved(make(20)).replace("file:", "matrix:")
                for n in [12, 20, 102]:
                    with self.subTest(seed=seed, words=words, n=n):
                        self.assertIn(words, self.succeeds("eig", "--symbol", symbol, "--n", n).stderr)
                        self.assert_pairs(make(n), None, *self.solve(symbol, "--n", n)[:2])

    def test_a_ring_with_a_preconditioner_that_is_none(self):
        ring, n = self.saved(ring_of(np.reshape([2, -1], (2, 1, 1)), 8)).replace("file:", "matrix:"), 31
        for precond, g in [("band:4,1", scipy.linalg.toeplitz(np.r_[4, 1, np.zeros(n - 2)])),
                           ("block:4,1,1,5:0,1,0,0", block_matrix(np.array([[[4, 1], [1, 5]], [[0, 1], [0, 0]]]), n)),
                           ("ar1:0.5", scipy.linalg.toeplitz(0.5**np.arange(n)))]:
            values, vectors, _, _ = self.solve(ring, "--n", n, "--precond", precond)
            self.assert_pairs(ring_of(np.reshape([2, -1], (2, 1, 1)), n), g, values, vectors)


class Typing(DriverTest):
    def saved(self, array):
        path = self.folder() / "a.npy"
        np.save(path, array)
        return path

    def test_a_file_keeps_its_reading_and_names_the_way_out(self):
        column = [2, -1, 0, 0, 0, 0, 0, -1]
        twisted = scipy.linalg.toeplitz([2, -1, 0, 0, 0, 0, 0, 1])
        for array in [scipy.linalg.circulant(column), column, twisted]:
            symbol = f"file:{self.saved(array)}"
            done = self.succeeds("eig", "--symbol", symbol, "--n", 12)
            padded = scipy.linalg.toeplitz(np.r_[np.reshape(array, (-1, 8))[0], np.zeros(4)])
            self.assert_close(done.stdout.split(), np.linalg.eigvalsh(padded), absolute=1e-14)
            self.assertRegex(done.stderr, "warning: .* ring of order 8.*--ring")
            self.assertNotIn("warning", self.succeeds("eig", "--symbol", symbol).stderr)
        self.assert_close(self.eig(f"file:{self.saved(twisted)}", 12, "--ring"),
                          sorted(2 - 2 * np.cos(np.pi * np.arange(1, 24, 2) / 12)), absolute=1e-14)

    def test_what_cannot_wrap(self):
        free = np.diag([1, 2, 2, 2, 2, 1]) - np.eye(6, k=1) - np.eye(6, k=-1)
        for cause, symbol, n in [("needs a band", "kms:0.5", 8), ("0 modulo 2", "block:0,1,1,0:0,2,0,0", 7),
                                 ("corners that are changed", f"matrix:{self.saved(free)}", 8)]:
            self.refuses(cause, "eig", "--symbol", symbol, "--ring", "--n", n)

    def test_a_benchmark_says_that_it_is_of_a_ring(self):
        [row] = self.records("--symbol", "band:2,-1", "--ring", "--n", 30, "--methods", "LAPACK")
        self.assertEqual(row["symbol"], "ring of band:2,-1")
        self.assertLess(float(row["max_abs_error"]), 1e-14)
        self.assertEqual(self.eig(row["symbol"], 4), [0, 2, 2, 4])


if __name__ == "__main__":
    unittest.main()
