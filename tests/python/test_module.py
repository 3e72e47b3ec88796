"""import nasbench, on the build tree."""

import doctest
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import unittest
import warnings
from fractions import Fraction

import nasbench
import numpy as np
import scipy.linalg
from driver import SOURCE
from kinds import block_matrix
from numpy.testing import assert_allclose

LONG_WORK = "nasbench.eigvalsh(np.random.default_rng(0).standard_normal(200000))"


def laplacian(n, j):
    return 4 * np.sin(np.pi * (np.asarray(j, float) + 1) / (2 * n + 2))**2


class Module(unittest.TestCase):
    def setUp(self):
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error")

    def assert_solves(self, matrix, *arguments, g=None, **options):
        truth = scipy.linalg.eigvalsh(matrix, g)
        values, vectors = nasbench.eigh(*arguments, **options)
        assert_allclose(values, truth, 0, 1e-14 * abs(truth).max())
        assert_allclose(matrix @ vectors, (vectors if g is None else g @ vectors) * values, 0, 1e-13 * abs(truth).max())
        self.assertEqual(list(nasbench.eigvalsh(*arguments, **options)), list(values))

    def test_every_form_of_a_column(self):
        matrix = scipy.linalg.toeplitz([1, 2, 3, 4.0])
        for a in [[1, 2, 3, 4], range(1, 5), np.arange(1, 5, dtype="u1"), np.array([1, 2, 3, 4], ">f8"),
                  np.array([4, 0, 3, 0, 2, 0, 1], "f4")[::-2], [Fraction(k) for k in range(1, 5)], matrix,
                  np.asfortranarray(matrix), matrix + 0j, np.reshape([1, 2, 3, 4], (4, 1, 1))]:
            self.assert_solves(matrix, a)
        self.assert_solves(matrix, "lag:k+1", 4)
        self.assert_solves(matrix[:3, :3], [1, 2, 3, 4], 3)
        self.assert_solves(scipy.linalg.toeplitz([1, 2] + [0] * 98), [1, 2], 1e2)
        self.assert_solves(np.array([[0, 1], [1, 0]]), [[0, 1], [1, 0]])

    def test_a_whole_matrix_is_its_column_only_if_every_entry_says_so(self):
        for column in [np.array([1.0, 2, 1]), np.array([4, 1j, 0.5 - 1j, 0.25], np.complex64)]:
            matrix = scipy.linalg.toeplitz(column)
            assert_allclose(nasbench.eigvalsh(matrix), scipy.linalg.eigvalsh(matrix.astype(complex)), atol=1e-14)
            for place in np.ndindex(matrix.shape):
                changed = matrix.copy()
                changed[place] += 1j if column.dtype.kind == "c" else 1
                if (changed == changed.conj().T).all():
                    assert_allclose(nasbench.eigvalsh(changed), scipy.linalg.eigvalsh(changed), atol=1e-14)
                else:
                    self.assertRaises(ValueError, nasbench.eigvalsh, changed)

    def test_the_other_kinds(self):
        hermitian = scipy.linalg.toeplitz([3, 1 + 2j, -1j])
        for a in [hermitian[:, 0], hermitian, hermitian.astype("c8"), np.asfortranarray(hermitian)]:
            self.assert_solves(hermitian, a)
        blocks = np.array([[[1, 2j], [-2j, 0]], [[0.5, 1], [0.25, 3]]])
        self.assert_solves(block_matrix(blocks, 4).toarray(), blocks)
        self.assert_solves(block_matrix(blocks, 51).toarray(), blocks, 51)
        spring, longer = (scipy.linalg.toeplitz([2.0, -1] + [0] * (n - 2)) for n in [8, 70])
        spring[0, 0] = longer[0, 0] = 1
        self.assert_solves(spring, spring)
        self.assert_solves(longer, spring, 70)
        for g in [[4, 1], "band:4,1"]:
            self.assert_solves(hermitian, hermitian[:, 0], g=scipy.linalg.toeplitz([4, 1, 0]), precond=g)

    def test_subsets_start_at_zero_and_include_both_ends(self):
        n = 10**12
        for low, high in [(0, 2), (n - 1, n - 1), (np.int64(10**9), 10**9 + 1)]:
            assert_allclose(nasbench.eigvalsh([2, -1], n, subset_by_index=(low, high)),
                            laplacian(n, range(low, high + 1)), 1e-15)

    def test_a_lazy_spectrum(self):
        n, column = 10**12, np.array([2.0, -1])
        s = nasbench.Spectrum(column, n)
        column[0] = 7
        self.assertEqual((len(s), s.method), (n, "PHASE"))
        for key in [0, -1, np.int64(5), slice(10**9, 10**9 + 5), slice(None, None, -10**11), slice(3, 3),
                    slice(-2, None), slice(7, 8, 10**20)]:
            assert_allclose(s[key], laplacian(n, range(n)[key]), 1e-15)
        self.assertTrue(0 < s.error < 1e-14 * s[7])
        self.assertRaises(IndexError, lambda: s[n])
        self.assertRaises(IndexError, lambda: s[-n - 1])
        small = nasbench.Spectrum("band:2,-1", 9)
        self.assertEqual(list(small), list(np.asarray(small)))
        assert_allclose(list(small), laplacian(9, range(9)), 1e-15)

    def test_warnings_name_the_caller(self):
        for work in [lambda: nasbench.eigvalsh("fl:2", 500, method="NAS"),
                     lambda: nasbench.eigh(np.ones(80), subset_by_index=(0, 3), tol=1e-13),
                     lambda: nasbench.Spectrum("lag:sinc(k/2)", 10**5)[-1]]:
            with self.assertWarns(nasbench.AccuracyWarning) as caught:
                work()
            self.assertEqual(caught.filename, __file__)
        self.assertGreater(nasbench.Spectrum("lag:sinc(k/2)", 10**5, tol=1e-13)[-1], 1)
        self.assertWarnsRegex(UserWarning, "whole stencil", nasbench.eigvalsh, [-1, 2, -1], 5)

    def test_bad_input_is_a_value_error(self):
        for cause, arguments, options in [
                ("empty", [[]], {}), ("NaN", [[1, np.nan]], {}), ("not Hermitian", [[1j, 2]], {}),
                ("dimensions", [3.0], {}), ("dimensions", [["a"]], {}), ("NaN", [[None, 1]], {}),
                ("square", [np.ones((5, 2))], {}), ("not symmetric", [[[0, 5], [1, 7]]], {}),
                ("fit a double", [[10**400]], {}), ("masked", [np.ma.array([1, 2], mask=[0, 1])], {}),
                ("n must", [[1], 0], {}), ("n must", [[1], 2**64 + 3], {}), ("whole number", [[1], 2.5], {}),
                ("n must", ["fl:2"], {}), ("unknown symbol", ["lf:2", 5], {}), ("NUL", ["fl:2\0x", 5], {}),
                ("lo <= hi < 2", [[1, 2]], {"subset_by_index": (1, 2)}), ("pair", [[1, 2]], {"subset_by_index": 1}),
                ("lo <= hi", [[1, 2]], {"subset_by_index": (-1, 1)}), ("unknown method", [[1, 2]], {"method": "QR"}),
                ("tolerance", [[1, 2]], {"tol": -1}), ("negative", [[1, 2]], {"precond": [1, 2]})]:
            with self.subTest(cause=cause, arguments=arguments):
                self.assertRaisesRegex(ValueError, cause, nasbench.eigvalsh, *arguments, **options)
        self.assertRaisesRegex(ValueError, "GB of memory", nasbench.eigh, "fl:2", 10**7)
        self.assertRaisesRegex(ValueError, "unknown symbol", nasbench.Spectrum, "lf:2", 5)
        self.assertRaisesRegex(ValueError, "unknown method", nasbench.compare, "fl:2", 5, "QR")

    def test_compare_gives_the_records(self):
        rows = nasbench.compare(["kms:0.5", "fl:2"], [64, 128], methods=["SL", "LAPACK"], levels=range(1, 3))
        self.assertEqual([(row["method"], row["n"], row["k"]) for row in rows[:6]],
                         [("SL", 64, 1), ("SL", 64, 2), ("SL", 128, 1), ("SL", 128, 2), ("LAPACK", 64, None),
                          ("LAPACK", 128, None)])
        self.assertAlmostEqual(rows[3]["order"], 2, delta=0.05)

    def test_the_examples_in_the_docstrings(self):
        for module in [nasbench, nasbench._solve, nasbench._compare]:
            outcome = doctest.testmod(module)
            self.assertEqual((outcome.failed, outcome.attempted > 0), (0, True))

    def test_the_examples_in_the_manual(self):
        outcome = doctest.testfile(str(SOURCE / "docs/python.md"), module_relative=False)
        self.assertEqual((outcome.failed, outcome.attempted > 0), (0, True))


class Processes(unittest.TestCase):
    def test_the_gil_is_released(self):
        """The call reads a pipe, which only another Python thread can fill."""
        reading, writing = os.pipe()
        feeder = threading.Timer(0.2, lambda: (os.write(writing, b"2 -1"), os.close(writing)))
        feeder.start()
        assert_allclose(nasbench.eigvalsh(f"file:/dev/fd/{reading}", 2), [1, 3])
        os.close(reading)

    def test_multiprocessing_after_threads_have_run(self):
        spectrum = nasbench.Spectrum([2, -1], 10**6)
        truth = spectrum[:]
        for method in ["fork", "spawn"]:
            with multiprocessing.get_context(method).Pool(2) as workers:
                for values in workers.map_async(np.asarray, [spectrum] * 3).get(120):
                    self.assertTrue((values == truth).all())

    def test_long_work_first_logs_what_a_tolerance_would_save(self):
        script = "import nasbench; nasbench.eigvalsh('lag:cos(k^2)', 8000)"
        with subprocess.Popen([sys.executable, "-Werror", "-c", script], stderr=subprocess.PIPE, text=True) as child:
            notice = child.stderr.readline()
            child.kill()
        self.assertRegex(notice, "^nasbench: this will take about .* a tolerance of 1e-13")

    def test_ctrl_c(self):
        """The work would take minutes. The script ends only once the library has stopped."""
        start = "import nasbench, numpy as np; print(flush=True)\n"
        caught = f"try: {LONG_WORK}\nexcept KeyboardInterrupt: print(nasbench.eigvalsh([2, -1]))"
        for script, status, output in [(start + LONG_WORK, -signal.SIGINT, ""), (start + caught, 0, "[1. 3.]\n")]:
            with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                  text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
                self.addCleanup(child.kill)
                child.stdout.readline()
                threading.Timer(1.5, child.send_signal, [signal.SIGINT]).start()
                self.assertEqual((child.communicate(timeout=40)[0], child.returncode), (output, status))


if __name__ == "__main__":
    unittest.main()
