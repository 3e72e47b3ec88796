"""What SciPy's users pass."""

import pathlib
import tempfile
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import nasbench
import numpy as np
import pandas
import scipy.linalg
import scipy.sparse
from numpy.testing import assert_allclose

COLUMN = np.array([4, -1.25, 0.5, 0.125, 0.25])
MATRIX = scipy.linalg.toeplitz(COLUMN)


def lowest(a, n):
    return nasbench.eigvalsh(a, n, subset_by_index=(0, 0))[0]


class Inputs(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error")

    def test_numbers_keep_their_digits(self):
        n, wide = 10**9, np.longdouble
        stencil = [Fraction(5, 2), Fraction(-4, 3), Fraction(1, 12)]
        step = 4 * np.sin(np.pi / (2 * n + 2))**2
        with mpmath.workdps(50):
            many = [mpmath.mpf(x.numerator) / x.denominator for x in stencil]
        for column, truth, tolerance in [
                (stencil, step, 1e-8), (many, step, 1e-8), ([2.5, *stencil[1:]], step, 1e-8),
                (scipy.linalg.toeplitz(stencil + [0] * 5), step, 1e-8), (pandas.Series(stencil), step, 1e-8),
                ([Decimal("0.2") + Decimal("1e-25"), Decimal("-0.1")], step / 10 + 1e-25, 1e-15),
                (np.array([2 + wide(2)**-60, -1]), step + 2.0**-60, 1e-15),
                (np.array([2 + wide(2)**-60, 1j]), step + 2.0**-60, 1e-15),
                (np.array([2**61 + 1, -2**60]), 2**60 * step + 1, 1e-15),
                ([2**61 + 1, -2.0**60], 2**60 * step + 1, 1e-15),
                ([2**63 + 1, -2**62], 2**62 * step + 1, 1e-15), ([2**71 + 1, 2**70 * 1j], 2**70 * step + 1, 1e-15),
                ([2 * 10**40 + 10**20, -10**40], 1e40 * step + 1e20, 1e-15)]:
            with self.subTest(column=column):
                assert_allclose(lowest(column, n), truth, tolerance)
        for bad in [[Decimal("NaN"), 1], [Fraction(1), float("inf")], [Fraction(1), None], [Fraction(1), "x"]]:
            self.assertRaisesRegex(ValueError, "finite", nasbench.eigvalsh, bad)

    def test_each_container(self):
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        np.savetxt(folder / "a:b.txt", MATRIX)
        sparse = scipy.sparse.coo_matrix(MATRIX)
        for a in [*map(sparse.asformat, ["coo", "csr", "csc", "dia", "lil", "dok", "bsr"]), sparse.astype("f4"),
                  scipy.sparse.csr_array(MATRIX), sparse.tocsr()[:, 0], folder / "a:b.txt", str(folder / "a:b.txt"),
                  COLUMN[:, None], COLUMN[None], pandas.DataFrame(COLUMN), pandas.DataFrame(MATRIX),
                  COLUMN.astype("f2"), MATRIX.astype(">f8")]:
            assert_allclose(nasbench.eigvalsh(a), np.linalg.eigvalsh(MATRIX), 1e-14)
        self.assertEqual(list(nasbench.eigvalsh(scipy.sparse.csr_matrix((3, 3)))), [0, 0, 0])

    def test_a_sparse_matrix_is_never_made_dense(self):
        n = 200000
        chain = scipy.sparse.diags([-1, 2, -1], [-1, 0, 1], (n, n), "lil")
        chain[0, -1] = chain[-1, 0] = -1
        spectrum = nasbench.Spectrum(chain)
        assert_allclose(spectrum[1], 4 * np.sin(np.pi / n)**2, 1e-15)
        self.assertIn("a ring with period 1", spectrum.description)

    def test_kernels_are_toeplitz_up_to_their_rounding(self):
        gaps = np.subtract.outer(*[np.linspace(3, 7, 40)] * 2)
        single = np.exp(-np.subtract.outer(*[np.linspace(3, 7, 40, dtype="f4")] * 2)**2)
        for kernel in [single, single.astype(">f4"), 1j * np.sin(gaps)]:
            with self.assertWarnsRegex(nasbench.AccuracyWarning, "off Toeplitz"):
                self.assertEqual(len(nasbench.eigvalsh(kernel, 50)), 50)

    def test_the_second_matrix_and_the_vectors(self):
        b = np.diag([1, 2, 3, 5, 4])
        truth = scipy.linalg.eigvalsh(MATRIX, b)
        for values in [nasbench.eigvalsh(MATRIX, b), nasbench.eigvalsh(MATRIX, b=b), nasbench.eigh(MATRIX, b)[0],
                       nasbench.eigh(MATRIX, scipy.sparse.csr_matrix(b), eigvals_only=True),
                       nasbench.Spectrum(MATRIX, b)]:
            assert_allclose(values, truth, 1e-14)
        self.assertRaisesRegex(ValueError, "once", nasbench.eigvalsh, MATRIX, b, precond=b)
        self.assertRaisesRegex(ValueError, "^precond: .* order 4, but .* order 5", nasbench.eigvalsh, MATRIX, np.eye(4))
        for a, g in [(MATRIX + 0j, None), (COLUMN, b + 0j), ([Fraction(2), 1 + 0j], None)]:
            self.assertEqual(nasbench.eigh(a, g)[1].dtype, complex)

    def test_index_arrays(self):
        n = 10**12
        spectrum = nasbench.Spectrum([2, -1], n)
        for key in [[5, 0, -1, 5, 1], np.array([[3, 10**9], [-n, 4]]), np.array([7], "u1"), []]:
            places = np.asarray(key, np.int64) % n
            assert_allclose(spectrum[key], 4 * np.sin(np.pi * (places + 1) / (2 * n + 2))**2, 1e-14)
        small = nasbench.Spectrum(COLUMN)
        self.assertEqual(list(small[COLUMN > 0.3]), list(small[[0, 2]]))
        for key in [[0, n], [0.5], [True]]:
            self.assertRaises(IndexError, spectrum.__getitem__, key)

    def test_rings_and_stacks(self):
        ring, truth = scipy.linalg.circulant([2, -1, 0, 0, 0, -1]), np.sort(4 * np.sin(np.pi * np.arange(12) / 12)**2)
        for a in [[2, -1], ring, "fl:1"]:
            assert_allclose(nasbench.eigvalsh(a, 12, ring=True), truth, 1e-14)
        self.assertWarnsRegex(UserWarning, "ring=True", nasbench.eigvalsh, ring, 12)
        self.assertWarnsRegex(UserWarning, "batch.* n=10", nasbench.eigvalsh, [MATRIX, MATRIX])

    def test_a_refusal_names_the_arguments(self):
        for words, call in [("ring=True needs a band", lambda: nasbench.eigvalsh("kms:0.5", 9, ring=True)),
                            ("^no method can do this: [^.]* memory [^.]*. [^.]*subset_by_index",
                             lambda: nasbench.eigvalsh("band:1," + "0.5," * 20 + "1i", 10**10)),
                            ("^a: the matrix is not symmetric", lambda: nasbench.eigvalsh([[1, 2], [3, 4]])),
                            ("sizes", lambda: nasbench.compare("fl:2", "x"))]:
            with self.assertRaisesRegex(ValueError, words) as caught:
                call()
            self.assertNotIn("--", str(caught.exception))


if __name__ == "__main__":
    unittest.main()
