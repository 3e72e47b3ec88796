"""Stating complex, block and corner problems, and which methods take them."""

import sys
import unittest

import numpy as np
import scipy.io
import scipy.linalg

from driver import BUILD, SOURCE, DriverTest, nasbench

CHAIN = "block:0,1,1,0:0,1.2,0,0"
STIFFNESS = "block:16/3,-8/3,-8/3,14/3:0,-8/3,0,1/3"
MASS = "block:8/15,1/15,1/15,4/15:0,1/15,0,-1/30"


def tridiagonal(diagonal, beside):
    return np.diag(diagonal) + np.diag(beside, 1) + np.diag(beside, -1)


class Kinds(DriverTest):
    def saved(self, array):
        path = self.folder() / "a.npy"
        np.save(path, np.array(array))
        return path

    def gives(self, matrix, symbol, *arguments):
        self.assert_close(self.eig(symbol, len(matrix), *arguments), np.linalg.eigvalsh(matrix), absolute=1e-14,
                          note=symbol)

    def test_complex_columns_as_programs_save_them(self):
        column = np.array([2, 0.5 + 1j, -0.25j, 0, 0])
        folder = self.folder()
        np.savetxt(folder / "numpy.txt", column)
        np.savetxt(folder / "whole.txt", scipy.linalg.toeplitz(column))
        scipy.io.savemat(folder / "c.mat", {"c": column})
        (folder / "matlab.csv").write_text("2+0i,0.5+1i,0-0.25i\n")
        (folder / "octave.txt").write_text("# name: c\n# type: complex matrix\n# rows: 1\n# columns: 3\n"
                                           " (2,0) (0.5,1) (0,-0.25)\n")
        for symbol in ["band:2,0.5+i,-1/4j", *(f"file:{path}" for path in [self.saved(column), *folder.iterdir()])]:
            self.gives(scipy.linalg.toeplitz(column), symbol)

    def test_one_chain_in_three_spellings(self):
        chain = tridiagonal([0] * 9, [1, 1.2] * 4)
        for symbol in [CHAIN, f"file:{self.saved([[[0, 1], [1, 0]], [[0, 1.2], [0, 0]]])}",
                       f"matrix:{self.saved(chain[:7, :7])}"]:
            self.gives(chain, symbol)

    def test_a_plugin_can_offer_every_kind(self):
        self.gives(tridiagonal([3] + [0] * 8, [1, 0.5] * 4), "bonds", "--plugin-path",
                   BUILD / "tests/plugins/pattern_sound")

    def test_the_note_says_what_a_sample_shows(self):
        for sample, period, corners in [(tridiagonal([5, 2, 2, 2, 2, 2, 3, 4], [1] * 7), 1, "1 and 2"),
                                        (tridiagonal([0] * 14, ([1, 1, 1, 2] * 4)[:13]), 4, "0 and 0"),
                                        (tridiagonal([2] * 6, [1, 1 + 2e-16, 1, 1, 1]), 1, "0 and 0")]:
            done = self.succeeds("eig", "--symbol", f"matrix:{self.saved(sample)}")
            self.assertIn(f"period {period}, half-bandwidth 1 and corners of {corners} rows", done.stderr)
            self.assert_close(done.stdout.split(), np.linalg.eigvalsh(sample), absolute=1e-14)

    def test_mistakes_get_their_cause(self):
        free = tridiagonal([1, 2, 2, 2, 2, 1], [-1] * 5)
        full = scipy.linalg.toeplitz(0.5**np.arange(8))
        for cause, symbol, n in [
                ("A0 is not Hermitian", "block:0,1,2,0:0,1,0,0", 8), ("A0 is not Hermitian", "block:0,1i,1i,0", 8),
                ("unequal size", "block:0,1,1,0:1", 8), ("do not make a square", "block:1,2,3", 8),
                ("entry 2 of block A1", "block:1:2,x", 8), ("diagonal entry 1 is not real", "band:1i,1", 8),
                ("(blocks, s, s)", f"file:{self.saved(np.ones((2, 2, 3)))}", 8),
                ("too small to show its pattern", f"matrix:{self.saved(tridiagonal([1, 2, 1], [-1, -1]))}", 8),
                ("must be 0 modulo 2, as 10 is", f"matrix:{self.saved(tridiagonal([0] * 6, [1, 2, 1, 2, 1]))}", 9),
                ("no room for corners", f"matrix:{self.saved(free)}", 1),
                ("not banded", f"matrix:{self.saved(full)}", 9),
                ("not symmetric", f"matrix:{self.saved(np.tril(free))}", 8),
                ("not a square matrix", f"matrix:{self.saved([2, -1])}", 8)]:
            self.refuses(cause, "eig", "--symbol", symbol, "--n", n)
        for n in [8, "1e9"]:
            self.refuses("not positive definite", "eig", "--symbol", "fl:1", "--precond", CHAIN, "--n", n, "--index", 1)

    def test_a_method_gets_only_the_kinds_that_it_declares(self):
        program = f"cmd:run={sys.executable} {SOURCE}/examples/numpy_method.py"
        name = nasbench("check", BUILD / "tests/plugins/abi1_method/plugin.so", "--method", "?").stderr.split()[4][:-1]
        for symbol, kind in [("band:2,1i", "complex entries"), (CHAIN, "blocks"),
                             (f"matrix:{SOURCE}/examples/free_ends.txt", "changed corners")]:
            old, silent, willing = self.records("--symbol", symbol, "--precond", "band:3,1", "--n", 21, "--levels", 1,
                                                "--plugin-path", BUILD / "tests/plugins/abi1_method",
                                                "--methods", f"{name},{program},{program}:entries=1")
            self.assertEqual((old["status"], old["reason"]), ("skipped", f"it does not take {kind}"))
            self.assertIn("entries=1", silent["reason"])
            self.assertLess(float(willing["max_abs_error"]), 1e-14)

    def test_nas_has_its_order_on_quadratic_elements(self):
        rows = self.records("--symbol", STIFFNESS, "--precond", MASS, "--methods", "NAS:n1=60:alpha=4",
                            "--n", "127,255", "--levels", "1..3")
        self.assert_close([row["order"] for row in rows if row["n"] == "255"], [1, 2, 3], absolute=0.15)
        self.assertEqual({row["reason"] for row in rows}, {""})

    def test_tables_say_which_indices_are_covered(self):
        quick = ["--methods", "NAS:n1=40:alpha=3", "--levels", 3, "--n", 300]
        for symbol, covered in [("band:1,1,1", "201..300"), ("band:-1,1,-1", "1..100"), (CHAIN, "1..149, 152..300"),
                                ("expr:t+sin(4*t)/2", "1..21, 130..171, 280..300")]:
            [row] = self.records("--symbol", symbol, *quick)
            self.assertRegex(row["reason"], "covers only j = " + covered + "$")
            self.assertLess(float(row["max_abs_error"]), 5e-3)
        self.assertIn("covers only j = 201..300", self.succeeds("--symbol", "band:1,1,1", *quick).stdout)
        self.refuses("covers only j = 201..300", "eig", "--symbol", "band:1,1,1", *quick)
        self.assert_close(self.eig("band:1,1,1", 10**6, "--method", "NAS", "--index", 900000),
                          self.exact("band:1,1,1", 10**6, "--index", 900000), 1e-13)
        self.assertIn("overlap", nasbench("--symbol", "block:0,0,0,1:1,0,0,1", *quick).stdout)


if __name__ == "__main__":
    unittest.main()
