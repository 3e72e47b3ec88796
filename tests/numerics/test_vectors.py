"""Eigenvectors, against closed forms, SciPy, and a solve in many digits."""

import unittest

import mpmath
import numpy as np
import scipy.linalg
import scipy.signal
from columns import columns
from driver import BRIEF, BUILD, SOURCE, long
from kinds import ROUNDS, SEED, block_matrix, draw
from vector_checks import VectorTest


def refined(matrix, places):
    """SciPy's vectors of a matrix in long double, after a step of Newton's method."""
    values, vectors = scipy.linalg.eigh(matrix.astype(float))
    own = vectors[:, places].astype(np.longdouble)
    gaps = values[places] - values[:, None]
    return own + vectors @ (vectors.T @ (matrix @ own - own * values[places]) / np.where(gaps == 0, np.inf, gaps))


def sines(n, indices):
    return np.sin(np.pi * (np.outer(np.arange(1, n + 1), indices) % (2 * n + 2)) / (n + 1))


class Chains(VectorTest):
    def test_random_problems_of_each_kind(self):
        random = np.random.default_rng(SEED)
        kinds = ["band", "complex", "block", "complex block", "corner", "complex corner", "block corner", "pencil",
                 "complex block pencil", "arma", "arma pencil"]
        for kind in kinds * ROUNDS:
            for n, index in [(int(random.integers(8, 20)), "1..n"), (int(random.integers(300, 900)), "1..3,150,n")]:
                arguments, f, g = draw(random, kind, n, self.folder())
                with self.subTest(arguments=arguments, n=n):
                    values, vectors, stated, _ = self.solve(*arguments, "--n", n, "--index", index)
                    self.assert_pairs(f, g, values, vectors)
                    self.assertLess(stated, 1e-14)
                    if kind in ["band", "arma"]:
                        self.assert_mirrored(vectors)

    def test_sines_at_a_million(self):
        n, indices = 10**6, [1, 2, 333333, 10**6]
        _, vectors, stated, _ = self.solve("band:2,-1", "--n", n, "--index", ",".join(map(str, indices)))
        self.assert_parallel(vectors, sines(n, indices), min(stated, 1e-14))
        # Both matrices of this pencil have the sines, and G is nearly singular on the first.
        _, vectors, _, _ = self.solve("band:3,1", "--precond", "fl:1", "--n", n, "--index", "n")
        self.assert_parallel(vectors, sines(n, [1]), 1e-14)
        self.assertAlmostEqual(np.sum(vectors**2) * 4 * np.sin(np.pi / (2 * n + 2))**2, 1, places=13)

    def test_the_clamped_beam(self):
        """The beam is clamped half a step outside the matrix, which leaves O(h^2)."""
        n = 10**6
        x = (np.arange(n) + 1.5) / (n + 2)
        roots = [float(mpmath.findroot(lambda b: mpmath.cos(b) - mpmath.sech(b), start)) for start in [4.7, 7.9]]
        modes = [np.cosh(b * x) - np.cos(b * x) - (np.cosh(b) - np.cos(b)) / (np.sinh(b) - np.sin(b))
                 * (np.sinh(b * x) - np.sin(b * x)) for b in roots]
        for symbol in ["fl:2", "band:7,-4,1"]:
            self.assert_parallel(self.solve(symbol, "--n", n, "--index", "1,2")[1], np.transpose(modes), 1e-10)

    @long
    def test_tiny_gaps_against_many_digits(self):
        n = 120
        for symbol, column in [("fl:8", [(-1)**k * mpmath.binomial(16, 8 + k) for k in range(9)]),
                               ("band:1000000000000000000000000000006,-4,1", [6, -4, 1])]:
            with mpmath.workdps(60):
                matrix = mpmath.matrix(scipy.linalg.toeplitz(column + [0] * (n - len(column))).tolist())
                factors, order = mpmath.mp.LU_decomp(matrix)
                true = mpmath.ones(n, 1)
                for _ in range(25):
                    true = mpmath.mp.U_solve(factors, mpmath.mp.L_solve(factors, true, order))
                    true /= mpmath.norm(true)
            _, vectors, stated, _ = self.solve(symbol, "--n", n, "--index", 1)
            self.assert_parallel(vectors, np.array(true.tolist(), float), min(stated, 1e-14))

    def test_repeated_eigenvalues(self):
        for column, n, index in [([2, 0, -1], 1000, "1..4,n"), ([2, 0, 0, -1], 3000, "1,3,4..6"), ([1], 500, "1..5,n"),
                                 ([0], 7, "1..n"), ([2, 0, -1], 10, "1..n"), ([5], 1, "1")]:
            values, vectors, stated, _ = self.solve("band:" + ",".join(map(str, column)), "--n", n, "--index", index)
            self.assert_pairs(block_matrix(np.reshape(column, (-1, 1, 1)), n), None, values, vectors)
            self.assert_mirrored(vectors)
            self.assertLess(stated, 1e-14)
        flat = np.array([[[1, 1], [1, 1]], [[1, 1], [1, 1]]])
        values, vectors, _, _ = self.solve("block:1,1,1,1:1,1,1,1", "--n", 2000, "--index", "900..905")
        self.assert_pairs(block_matrix(flat, 2000), None, values, vectors)

    def test_the_two_edge_states(self):
        for n in [1000, 10**5]:
            left = np.where(np.arange(n) % 2 == 0, (-1 / 1.2)**(np.arange(n) // 2), 0)
            vectors = self.solve("block:0,1,1,0:0,1.2,0,0", "--n", n, "--index", f"{n // 2}..{n // 2 + 1}")[1]
            vectors = vectors[:, np.argsort(vectors[-1])]
            self.assert_parallel(vectors, np.transpose([left - left[::-1], left + left[::-1]]), 1e-14)

    def test_a_pole_next_to_the_circle(self):
        """The inverse of this matrix is tridiagonal, with the same vectors in reverse order."""
        rho, path = 1 - 2.0**-20, self.folder() / "inverse.npy"
        inverse = scipy.linalg.toeplitz([1 + rho**2, -rho, 0, 0, 0, 0, 0, 0])
        inverse[0, 0] = inverse[-1, -1] = 1
        np.save(path, inverse)
        vectors = self.solve("ar1:1048575/1048576", "--n", "1e5", "--index", "1,n-1,n")[1]
        self.assert_parallel(vectors, self.solve(f"matrix:{path}", "--n", "1e5", "--index", "1,2,n")[1][:, ::-1], 1e-14)


class Columns(VectorTest):
    def test_every_kind_of_column(self):
        for n, index in [(41, "1..n"), (1500, "1,2,700..702,n-1,n")]:
            for name, column in list(columns(n, SEED).items())[::3 if BRIEF else 1]:
                with self.subTest(name=name, n=n):
                    matrix = scipy.linalg.toeplitz(column)
                    values, vectors, stated, _ = self.solve(self.saved(column), "--index", index, "--method", "DC")
                    self.assert_pairs(matrix / abs(column).max(), None, values / abs(column).max(), vectors)
                    if "Hermitian" not in name:
                        self.assert_mirrored(vectors)
                    if name in ["noise", "fractional", "Hermitian noise"]:
                        wanted = np.arange(n) if n < 100 else [0, 1, 699, 700, 701, n - 2, n - 1]
                        self.assert_parallel(vectors, scipy.linalg.eigh(matrix)[1][:, wanted], stated)
                        self.assertLess(stated, 1e-6)

    @long
    def test_inverse_iteration_in_clusters_and_pencils(self):
        n = 6001
        for name in ["prolate", "each value four times", "Hermitian smooth"]:
            column = columns(n)[name]
            values, vectors, _, _ = self.solve(self.saved(column), "--index", "1..5,3000,n-3..n", "--method", "DC")
            self.assert_pairs(scipy.linalg.toeplitz(column), None, values, vectors)
        values, vectors, stated, _ = self.solve("band:3,1", "--precond", "band:8,-2", "--n", n, "--index", "1,2,n",
                                                "--method", "EDGE")
        self.assert_pairs(*(block_matrix(np.reshape(c, (2, 1, 1)), n) for c in [[3, 1], [8, -2]]), values, vectors)
        self.assert_parallel(vectors, sines(n, [n, n - 1, 1]), stated)

    def test_slepian_tapers(self):
        for n in [512, 20000]:
            tapers = scipy.signal.windows.dpss(n, 4, 10)[::-1].T
            if n < 1000:
                # Slepian's tridiagonal matrix has the same vectors. This size gets more digits than SciPy has.
                k = np.arange(n, dtype=np.longdouble)
                below = np.diag(k[1:] * (n - k[1:]) / 2, -1)
                diagonal = np.diag(((n - 1) / 2 - k)**2 * np.cos(32 * np.arctan(k[1]) / n))
                tapers = refined(below + diagonal + below.T, np.arange(n - 10, n))
            _, vectors, stated, _ = self.solve("lag:8/n*sinc(8*k/n)", "--n", n, "--index", "n-9..n-3")
            self.assert_parallel(vectors, tapers[:, :7], 1e-9)
            self.assertLess(stated, 1e-8)
            _, vectors, stated, _ = self.solve("lag:8/n*sinc(8*k/n)", "--n", n, "--index", "n")
            self.assert_parallel(vectors, tapers[:, 9:], stated)
        self.assertIn("may be mixed", self.solve("lag:40/n*sinc(40*k/n)", "--n", 512, "--index", "n")[3])

    def test_methods_without_vectors_get_them(self):
        lags = np.arange(1, 400, dtype=np.longdouble)
        truth = refined(scipy.linalg.toeplitz(np.r_[np.pi**2 / 3, 2 * (-1.0)**lags / lags**2]), [0, 199])
        for method in ["PHASE", "NAS", "exact", "LAPACK"]:
            _, vectors, stated, _ = self.solve("expr:t^2", "--n", 400, "--index", "1,200", "--method", method)
            self.assert_parallel(vectors, truth, stated)

    def test_an_outside_method_gives_its_own_where_it_can(self):
        outside = ["--n", 50, "--index", 2, "--method", "sines", "--plugin-path", BUILD / "tests/plugins/vectors_sound"]
        _, vectors, _, note = self.solve("fl:1", *outside)
        self.assertIn("vectors by sines", note)
        self.assert_parallel(vectors, sines(50, [2]), 1e-14)
        self.assertIn("vectors by exact", self.solve("fl:2", *outside)[3])

    def test_blocks_too_wide_for_a_chain(self):
        blocks = np.random.default_rng(SEED).standard_normal((50, 2, 2, 2)) @ [1, 1j]
        blocks[0] += blocks[0].conj().T
        for g, arguments in [(None, []), (block_matrix(np.reshape([8, 1], (2, 1, 1)), 100), ["--precond", "band:8,1"])]:
            values, vectors, _, note = self.solve(self.saved(blocks), *arguments, "--method", "LAPACK")
            self.assert_pairs(block_matrix(blocks, 100), g, values, vectors)
            self.assertIn("by LAPACK", note)


def in_many_digits(f, g=None):
    """Ascending, and orthonormal with g."""
    with mpmath.workdps(70):
        f = mpmath.matrix(f.tolist())
        whitening = mpmath.eye(f.rows) if g is None else mpmath.inverse(mpmath.cholesky(mpmath.matrix(g.tolist())))
        vectors = whitening.H * mpmath.eighe(whitening * f * whitening.H)[1]
    return np.array(vectors.tolist(), complex)


class Dense(VectorTest):
    def test_each_way_of_parting_against_many_digits(self):
        random = np.random.default_rng(SEED)
        for size, is_complex, n in [(1, False, 12), (1, False, 13), (1, True, 13), (2, False, 12), (2, True, 12)]:
            # Nearly a multiple of the identity, so that double precision would mix the vectors.
            blocks = random.integers(-999, 1000, (n // size, size, size, 2)) @ [1, 1j * is_complex] * 2.0**-45
            blocks[0] += blocks[0].conj().T + np.eye(size)
            symbol = self.saved(blocks if size > 1 else blocks.ravel())
            f = block_matrix(blocks, n).toarray()
            g = block_matrix(np.reshape([1, 2.0**-40], (2, 1, 1)), n).toarray()
            for weights, arguments in [(None, []), (g, ["--precond", "band:1,1/1099511627776"])]:
                with self.subTest(size=size, is_complex=is_complex, n=n, arguments=arguments):
                    values, vectors, stated, note = self.solve(symbol, *arguments)
                    self.assertIn("by exact,", note)
                    self.assert_pairs(f, weights, values, vectors)
                    self.assert_parallel(vectors, in_many_digits(f, weights), min(stated, 1e-14))

    def test_all_sines(self):
        n = 601
        _, vectors, stated, _ = self.solve("band:2,-1", "--n", n)
        self.assert_parallel(vectors, sines(n, np.arange(1, n + 1)), min(stated, 1e-14))

    def test_a_tolerance_leaves_the_stated_error_true(self):
        random = np.random.default_rng(SEED)
        for kind in ["band", "complex", "block", "complex block", "corner", "pencil", "arma"] * ROUNDS:
            n = int(random.integers(30, 200))
            arguments, f, g = draw(random, kind, n, self.folder())
            with self.subTest(arguments=arguments, n=n):
                true_values, truth, _, _ = self.solve(*arguments, "--n", n, "--method", "exact")
                values, vectors, stated, _ = self.solve(*arguments, "--n", n, "--tolerance", 1e-13)
                self.assert_close(values, true_values, absolute=1e-13 * abs(values).max())
                self.assert_pairs(f, g, values, vectors)
                self.assert_parallel(vectors, truth, stated + 1e-14)
                self.assertLess(stated, 1e-8)
        # Gaps that are too narrow for LAPACK, and the cosines of a chain with free ends.
        n = 300
        _, vectors, stated, _ = self.solve("band:1e9,-1", "--n", n, "--tolerance", 1e-13)
        self.assert_parallel(vectors, sines(n, np.arange(1, n + 1)), min(stated, 1e-8))
        _, vectors, stated, note = self.solve(f"matrix:{SOURCE}/examples/free_ends.txt", "--n", n, "--tolerance", 1e-13)
        self.assertIn("by LAPACK", note)
        self.assert_parallel(vectors, np.cos(np.pi * np.outer(np.arange(n) + 0.5, np.arange(n)) / n), stated)

    def test_a_whole_eigenspace_draws_no_warning(self):
        flat = np.array([[[0, 0], [0, 0]], [[-1, -1], [1, 1]]])
        cases = [(self.saved(column), scipy.linalg.toeplitz(column), []) for column in
                 [np.r_[2, -1, np.zeros(37), -1], np.r_[2, -1, np.zeros(197), -1], np.ones(150),
                  np.r_[1, np.zeros(69), 0.5j, np.zeros(139)]]]
        cases += [(self.saved(flat * turn), block_matrix(flat * turn, 200), ["--n", 200]) for turn in [1, 1j]]
        cases.append((self.saved(flat), block_matrix(flat, 64), ["--n", 64, "--tolerance", 1e-13]))
        for symbol, matrix, arguments in cases:
            values, vectors, stated, note = self.solve(symbol, *arguments)
            self.assertIn("by exact,", note)
            self.assert_pairs(matrix, None, values, vectors)
            self.assertLess(stated, 1e-12)

    def test_a_repeated_eigenvalue_of_a_complex_pencil(self):
        f, g = np.array([1j * np.eye(2)] * 2) * [[[0]], [[1]]], np.array([8 * np.eye(2), (1 + 2j) * np.eye(2)])
        values, vectors, _, note = self.solve(self.saved(f), "--precond", self.saved(g), "--n", 60)
        self.assertIn("by exact,", note)
        self.assert_pairs(block_matrix(f, 60), block_matrix(g, 60), values, vectors)

    def test_a_method_in_double_is_excused_only_a_whole_repeated_eigenvalue(self):
        flat = np.array([[[0, 0], [0, 0]], [[-1, -1], [1, 1]]])
        values, vectors, stated, note = self.solve(self.saved(flat), "--n", 200, "--method", "LAPACK")
        self.assert_pairs(block_matrix(flat, 200), None, values, vectors)
        self.assertIn("by LAPACK", note)
        self.assertLess(stated, 1e-12)
        ring = np.r_[2, -1, np.zeros(97), -1]
        values, vectors, stated, note = self.solve(self.saved(ring), "--method", "DC")
        self.assert_pairs(scipy.linalg.toeplitz(ring), None, values, vectors)
        self.assertIn("by DC", note)
        self.assertLess(stated, 1e-10)
        for symbol, index in [(self.saved(flat), "1..98"), (self.saved(flat), "2..99"),
                              ("block:0,1e-20,1e-20,0:0,1,0,0", "1..n"), ("block:0,1,1,0:0,3,0,0", "100,101")]:
            self.assertEqual(self.solve(symbol, "--n", 200, "--index", index, "--method", "LAPACK")[2], 1, index)

    def test_a_gap_beyond_its_digits_is_left_to_the_chain(self):
        n = 30
        _, vectors, _, note = self.solve("band:2e35,-1", "--n", n)
        self.assertIn("doubling", note)
        self.assert_parallel(vectors, sines(n, np.arange(1, n + 1)), 1e-14)
        # A state at each end, 1e-39 apart.
        matrix = scipy.linalg.toeplitz(np.r_[0, 1, np.zeros(38)])
        matrix[0, 0] = matrix[-1, -1] = 11
        path = self.folder() / "ends.npy"
        np.save(path, matrix)
        self.assert_parallel(self.solve(f"matrix:{path}")[1], in_many_digits(matrix), 1e-14)

    def test_clusters_are_orthonormal_with_a_nearly_singular_preconditioner(self):
        n = 200
        values, vectors, _, _ = self.solve("band:6,-4,1", "--precond", "band:2,-1", "--n", n)
        f, g = (block_matrix(np.reshape(c, (-1, 1, 1)), n).astype(np.longdouble) for c in [[6, -4, 1], [2, -1]])
        self.assert_pairs(f, g, values, vectors.astype(np.longdouble))


class Files(VectorTest):
    def test_text_holds_the_same_numbers(self):
        for symbol in ["band:2,-1", "band:2,1i,0.5"]:
            truth = self.solve(symbol, "--n", 9, "--index", "2,5")[1]
            for name, delimiter in [("v.txt", None), ("v.csv", ",")]:
                path = self.folder() / name
                self.succeeds("eig", "--symbol", symbol, "--n", 9, "--index", "2,5", "--vectors", path)
                self.assertTrue((np.loadtxt(path, truth.dtype, delimiter=delimiter) == truth).all())

    def test_an_entry_at_half_the_largest_does_not_set_the_sign(self):
        self.assertEqual(list(np.sign(self.solve("band:2,-1", "--n", 5, "--index", 5)[1][:, 0])), [-1, 1, -1, 1, -1])
        self.solve("band:-1,0,-0.625-1i", "--n", 742, "--index", "1..3,150,n")

    def test_refusals_leave_nothing(self):
        folder = self.folder()
        problem = ["eig", "--symbol", "lag:1/(1+k)", "--n", "1e6", "--vectors"]
        self.refuses("GB of memory", *problem, folder / "v.npy")
        self.refuses(".npy, .csv or .txt", *problem, folder / "v.mat", "--index", 1)
        self.refuses("the same file", *problem, folder / "v.npy", "--output", f"{folder}/./v.npy", "--index", 1)
        self.assertEqual(list(folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
