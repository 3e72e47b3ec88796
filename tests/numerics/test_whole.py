"""Any whole Hermitian matrix at its own order, by the best structure that it has."""

import re
import unittest

import mpmath
import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse
from driver import SOURCE
from kinds import ROUNDS, SEED
from vector_checks import VectorTest
from truth import fraction

SAMPLES = SOURCE / "tests/data/samples"


def in_many_digits(f, g=None):
    f = mpmath.matrix(f)
    whitening = mpmath.eye(f.rows) if g is None else mpmath.inverse(mpmath.cholesky(mpmath.matrix(g)))
    return sorted(map(fraction, mpmath.eighe(whitening * f * whitening.H, eigvals_only=True)))


def sample(name):
    lines = (SAMPLES / name).read_text().replace(",", " ").splitlines()
    return [[mpmath.mpf(cell) for cell in line.split()] for line in lines]


def random_band(random, n, width, is_complex, shift=0):
    diagonals = [random.standard_normal((n - lag, 2)) @ [1, 1j * is_complex] for lag in range(width + 1)]
    lower = scipy.sparse.diags(diagonals, -np.arange(width + 1))
    band = lower + lower.conj().T + shift * scipy.sparse.eye(n)
    return band if is_complex else band.real


class Whole(VectorTest):
    def market(self, matrix, **options):
        path = self.folder() / "a.mtx"
        scipy.io.mmwrite(str(path), matrix, precision=17, **options)
        return f"file:{path}"

    def gives(self, symbol, truth, words, *arguments, **tolerance):
        done = self.succeeds("eig", "--symbol", symbol, *arguments)
        self.assertRegex(done.stderr, f"^nasbench: method \\w+, to full accuracy[^;\\n]*; [^;\\n]*{words}[^;\\n]*\\n$")
        self.assert_close(done.stdout.split(), truth, **tolerance)

    def test_the_samples_by_either_name(self):
        for name, words in [("grid.txt", "dense blocks of 4 rows"), ("variable.txt", "a band with no period"),
                            ("stacked.csv", "no pattern"), ("ring.txt", "a ring"), ("stiffness.txt", "corners of 1")]:
            truth = in_many_digits(sample(name))
            for kind in ["file", "matrix"]:
                self.gives(f"{kind}:{SAMPLES / name}", truth, words, absolute=2e-15 * float(max(map(abs, truth))))

    def test_small_and_dense_matrices_keep_their_digits(self):
        for matrix in [scipy.linalg.hilbert(9), scipy.linalg.hankel(range(4), range(3, 7)) + np.diag([0, 0, 0, 1]),
                       [[1, 2], [2, 5]], [[1, -1, 0], [-1, 2, -1], [0, -1, 1.5]], [[1, 2j], [-2j, 5]],
                       np.diag([1, 2, 3])]:
            matrix = np.array(matrix) * 1.0
            truth = in_many_digits(matrix.tolist())
            floor = 1e-15 * float(truth[-1]) * (truth[0] < 0)
            self.gives(self.saved(matrix), truth, "the matrix", relative=1e-15, absolute=floor)

    def test_a_matrix_is_not_taken_for_values_with_an_index(self):
        hankel, pair = scipy.linalg.hankel([0, 1, 2], [2, 3, 4]), np.array([[1, 2], [2, 5]])
        for matrix in [pair, hankel]:
            for symbol in [self.market(matrix), self.market(scipy.sparse.coo_matrix(matrix)), self.saved(matrix)]:
                self.gives(symbol, np.linalg.eigvalsh(matrix), "no pattern", absolute=1e-14)
        path = self.folder() / "a.txt"
        np.savetxt(path, np.c_[np.arange(3), hankel + 5 * np.eye(3)])
        self.gives(f"file:{path}", np.linalg.eigvalsh(hankel) + 5, "no pattern", absolute=1e-14)
        np.savetxt(path, pair)
        done = self.succeeds("eig", "--symbol", f"file:{path}")
        self.assertEqual(done.stdout.split(), ["-3", "7"])
        self.assertRegex(done.stderr, "warning: .*use matrix:")

    def test_repeated_entries_add_up(self):
        self.assert_close(self.eig(f"file:{SAMPLES}/duplicates.mtx", 1000, "--index", "n"),
                          [4 * np.cos(np.pi / 2002)**2], 1e-15)
        for n in [30, 3000]:
            rows, columns = (np.add.outer(np.arange(n - 1), ends).ravel() for ends in [[0, 0, 1, 1], [0, 1, 0, 1]])
            elements = scipy.sparse.coo_matrix((np.tile([1.0, -1, -1, 1], n - 1), (rows, columns)))
            self.gives(self.market(elements, symmetry="general"), [4 * np.sin(np.pi / (2 * n))**2],
                       "corners of 1 and 1", "--index", 2, relative=1e-15)

    def test_a_large_matrix_has_the_structure_of_a_small_one(self):
        n = 20000
        chain = scipy.sparse.diags([-1, 2.5, -1], [-1, 0, 1], (n, n))
        for changes, words in [({}, "is Toeplitz"), ({(0, 0): 1.5}, "corners of 1 and 0"), ({(n - 1, 0): -1}, "a ring"),
                               ({(n - 1, 0): 2}, "defect"), ({(n // 2, n // 2): 2.375}, "no period"),
                               ({(8, 7): 0}, "corners of 9 and 0")]:
            matrix = chain.tolil()
            for (row, column), value in changes.items():
                matrix[row, column] = matrix[column, row] = value
            top = scipy.sparse.linalg.eigsh(matrix.tocsc(), 1, sigma=5 if words == "defect" else 4.5)[0]
            self.gives(self.market(matrix), top, words, "--index", "n", absolute=1e-14)

    def test_bands_with_no_period_by_each_route(self):
        random = np.random.default_rng(SEED)
        for width, is_complex, is_pencil in [(0, 0, 0), (1, 0, 0), (3, 0, 1), (1, 1, 0), (2, 1, 1)] * ROUNDS:
            n = int(random.integers(40, 90))
            f, g = random_band(random, n, width, is_complex), random_band(random, n, 1, is_complex, 20)
            problem = [self.market(f), n, *["--precond", self.market(g)] * is_pencil]
            with self.subTest(width=width, is_complex=is_complex, is_pencil=is_pencil):
                dense = self.eig(*problem, "--method", "exact:route=dense", "--precision", "quad")
                truth = scipy.linalg.eigvalsh(f.toarray(), g.toarray() if is_pencil else None)
                self.assert_close(dense, truth, 0, 1e-13)
                self.assert_close(self.eig(*problem, "--method", "LAPACK"), dense, 0, 1e-13)
                banded = ["--method", "exact:route=banded", "--precision", "quad"]
                self.assert_close(self.eig(*problem, *banded), dense, 0, 1e-26)
                self.assert_close(self.eig(*problem, *banded, "--index", "1,7"), [dense[0], dense[6]], 0, 1e-26)

    def test_a_few_vectors_of_a_long_band(self):
        random, n = np.random.default_rng(SEED), 3000
        for is_complex, is_pencil in [(0, 0), (1, 0), (0, 1), (1, 1)]:
            f = random_band(random, n, 2, is_complex)
            g = random_band(random, n, 1, is_complex, 20) if is_pencil else None
            values, vectors, stated, note = self.solve(self.market(f), "--index", "1..3,1500,n",
                                                       *(["--precond", self.market(g)] if is_pencil else []))
            self.assertIn("by inverse iteration", note)
            self.assert_pairs(f, g, values, vectors)
            self.assertLess(stated, 1e-14)
        # Signs that follow no pattern hide the Laplacian, whose first gaps are 1e-8.
        n, signs = 30000, random.choice([-1.0, 1.0], 30000)
        beside = -signs[1:] * signs[:-1]
        hidden = scipy.sparse.diags([beside, np.full(n, 2.0), beside], [-1, 0, 1])
        values, vectors, stated, _ = self.solve(self.market(hidden), "--index", "1,2")
        self.assert_close(values, 4 * np.sin(np.pi * np.array([1, 2]) / (2 * n + 2))**2, 1e-15)
        sines = np.sin(np.pi * np.outer(np.arange(1, n + 1), [1, 2]) / (n + 1))
        self.assert_parallel(vectors, signs[:, None] * sines, min(stated, 1e-14))
        twice = scipy.sparse.block_diag([random_band(random, 1500, 1, 0)] * 2)
        self.assert_pairs(twice, None, *self.solve(self.market(twice), "--index", "1..4")[:2])

    def test_a_ring_with_no_period(self):
        random = np.random.default_rng(SEED)
        for n, index in [(30, "1..n"), (30000, "1,2")]:
            turns = np.exp(1j * random.random(n))
            lower = scipy.sparse.diags([-turns[:-1], -turns[-1:]], [-1, n - 1])
            ring = lower + lower.conj().T
            values, vectors, _, _ = self.solve(self.market(ring), "--index", index)
            truth = np.sort(-2 * np.cos((np.angle(turns).sum() + 2 * np.pi * np.arange(n)) / n))
            self.gives(self.market(ring), truth[:len(values)], "a ring with no period", "--index", index,
                       absolute=1e-14)
            self.assert_pairs(ring, None, values, vectors)

    def test_a_zero_is_given_only_if_it_is_one(self):
        star = np.diag([3, 1, 1, 1]) - np.eye(4)[0] - np.eye(4)[:, :1] + np.diag([2, 0, 0, 0])
        factor = np.random.default_rng(SEED).integers(-9, 10, (40, 37, 2)) @ [1, 0.125j]
        for matrix, nullity in [(star, 1), (factor @ factor.conj().T, 3)]:
            truth = np.r_[np.zeros(nullity), np.linalg.eigvalsh(matrix)[nullity:]]
            self.gives(self.saved(matrix), truth, "no pattern", relative=1e-11)
        self.assertIn("warning", self.succeeds("eig", "--symbol", self.saved(np.diag([1, 1e-60, 2]))).stderr)

    def test_triangles_that_differ_by_rounding(self):
        random = np.random.default_rng(SEED)
        turn = np.linalg.qr(random.standard_normal((30, 30)))[0]
        matrix = turn @ np.diag(np.arange(1.0, 31)) @ turn.T
        done = self.succeeds("eig", "--symbol", self.saved(matrix))
        self.assertRegex(done.stderr, "^nasbench: method exact, to full accuracy.*are averaged")
        self.assert_close(done.stdout.split(), range(1, 31), absolute=1e-13)
        matrix[3, 5] += 1e-10
        self.assertRegex(self.succeeds("eig", "--symbol", self.saved(matrix)).stderr, r"warning: .* error 1\.\de-10")
        matrix[3, 5] += 1e-3
        self.refuses("not symmetric: entry (6, 4)", "eig", "--symbol", self.saved(matrix))
        graded = np.array([[1e20, 0, 0], [0, 1, 5], [0, 0, 1]])
        self.refuses("not symmetric", "eig", "--symbol", self.saved(graded))

    def test_only_stretching_needs_a_pattern(self):
        for name in ["grid.txt", "variable.txt", "stacked.csv"]:
            self.refuses("cannot be stretched", "eig", "--symbol", f"file:{SAMPLES / name}", "--n", 40)
        rows = self.records("--symbol", f"file:{SAMPLES}/variable.txt", "--methods", "LAPACK,TRIP")
        self.assertEqual([row["reason"] for row in rows], ["", "it does not take entries with no pattern"])
        self.assertLess(float(rows[0]["max_abs_error"]), 1e-12)

    def test_a_stack_of_hermitian_matrices_is_read_as_blocks_with_a_warning(self):
        stack = self.saved([[[2, 1], [1, 2]], [[0, 1], [1, 3]]])
        self.assertRegex(self.succeeds("eig", "--symbol", stack).stderr, "warning: .*batch.*--n 4")
        self.assertNotIn("warning", self.succeeds("eig", "--symbol", stack, "--n", 4).stderr)


class Pencils(VectorTest):
    ELEMENTS = [f"matrix:{SAMPLES}/stiffness.txt", "--precond", f"matrix:{SAMPLES}/mass.txt"]

    def test_elements_that_repeat_only_up_to_rounding(self):
        truth = in_many_digits(sample("stiffness.txt"), sample("mass.txt"))
        self.assertAlmostEqual(float(truth[0]), 2.47247865265824, 13)
        values, _, stated, _ = self.solve(*self.ELEMENTS)
        self.assert_close(values, truth, 1e-15)
        self.assertLess(stated, 1e-13)
        done = self.succeeds("eig", "--symbol", *self.ELEMENTS, "--method", "TRIP")
        error = float(re.search(r"estimated error (\S+)", done.stderr)[1])
        self.assert_close(done.stdout.split(), truth, absolute=error)
        self.assertLess(error, 1e-10)
        self.assertEqual(done.stderr.count("the sample has"), 1)
        self.assertLess(self.solve(*self.ELEMENTS, "--n", 100)[2], 1e-8)

    def test_a_symbol_that_is_negative_may_have_a_definite_matrix(self):
        for precond, column, n in [("band:1,0.9,0.81,0.729", [1, 0.9, 0.81, 0.729], 4),
                                   ("band:1,-0.501", [1, -0.501], 48), ("expr:1+1.002*cos(t)", [1, 0.501], 48)]:
            f, g = (scipy.linalg.toeplitz(np.r_[c, np.zeros(n)][:n]) for c in [[2, -1], column])
            for method in ["auto", "TRIP", "LAPACK"]:
                self.assert_close(self.eig("band:2,-1", n, "--precond", precond, "--method", method),
                                  scipy.linalg.eigvalsh(f, g), 1e-10)
            self.refuses(f"not positive definite from n = {n + 1}", "eig", "--symbol", "band:2,-1", "--n", n + 1,
                         "--precond", precond)
        for n, more in [(3000, []), (3000, ["--tolerance", 1e-6]), ("1e9", ["--index", 5])]:
            self.refuses("definite", "eig", "--symbol", "band:2,-1", "--precond", "band:1,0.500001", "--n", n, *more)

    def test_a_whole_preconditioner_of_another_order(self):
        columns = [np.r_[4, 1, np.zeros(9)], 0.5**np.arange(11)]
        band, full = (lambda n, c=c: self.saved(scipy.linalg.toeplitz(c[:n])) for c in columns)
        for f, g, more in [(band(8), band(6), []), (band(8), band(10), []), (self.saved([2, -1, 0]), band(6), []),
                           (band(8), full(6), ["--n", 8]), (band(8), self.saved(np.diag([1, 2, 4])), [])]:
            for command in ["eig", "run"]:
                self.refuses("the preconditioner has order", command, "--symbol", f, "--precond", g, *more)
        self.assertEqual(self.eig(band(8), 20, "--precond", band(6)), [1] * 20)
        done = self.succeeds("eig", "--symbol", "fl:1", "--precond", full(6), "--n", 9)
        self.assertIn("padded with zeros", done.stderr)


if __name__ == "__main__":
    unittest.main()
