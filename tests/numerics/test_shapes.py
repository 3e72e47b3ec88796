"""Symbols that are shifted, turned, constant or not monotone, in every method."""

import unittest

from driver import DriverTest, nasbench

MATRIX_LESS = ["SL", "NA", "MNA", "NAS", "PHASE"]
QUICK = "SL,NA:n1=30,MNA:n1=30,NAS:n1=30,PHASE"


class Shapes(DriverTest):
    def errors(self, symbol, *arguments):
        rows = self.records("--symbol", symbol, "--methods", QUICK, "--n", 200, "--levels", 3, *arguments)
        return [float(row["max_abs_error"]) for row in rows]

    def test_turning_or_shifting_a_symbol_changes_no_error(self):
        expected = self.errors("band:6,-4,1")
        for symbol in ["band:6,4,1", "band:-6,4,-1", "band:-6,-4,-1", "band:106,-4,1", "band:-30,4,1"]:
            self.assert_close(self.errors(symbol), expected, 1e-6, 1e-27, note=symbol)

    def test_every_method_takes_a_covariance_and_a_pencil(self):
        for problem in [["ar1:0.3"], ["band:120,-40,-20", "--precond", "band:66,26,1"]]:
            self.assertLess(max(self.errors(*problem)), 1e-4, problem)

    def test_nas_keeps_up_with_sl_at_a_kink_and_at_a_zero_of_the_preconditioner(self):
        for problem in [["fl:2", "--precond", "fl:1"], ["frac:2.5"]]:
            sl, nas = self.records("--symbol", *problem, "--methods", "SL,NAS", "--n", 1000,
                                   "--levels", 2, "--index", "1..20")
            self.assertLess(float(nas["max_abs_error"]), 3 * float(sl["max_abs_error"]))

    def test_constant_symbols(self):
        for method in MATRIX_LESS + ["exact", "LAPACK"]:
            for problem in [["band:-3"], ["expr:-3*(sin(t)^2+cos(t)^2)"],
                            ["band:-6,3", "--precond", "fl:1"]]:
                self.assert_close(self.eig(problem[0], 4, "--method", method, *problem[1:]), [-3] * 4, 1e-14)

    def test_sizes_below_the_grid(self):
        for row in self.records("--symbol", "fl:2", "--symbol", "kms:0.5", "--symbol", "fn:3,2",
                                "--methods", ",".join(MATRIX_LESS), "--n", "1,2,3,10,99"):
            self.assertEqual(row["status"], "ok")
            if int(row["n"]) >= 10 and row["k"] in ("4", ""):
                self.assertLess(float(row["normalized_error"] or row["max_abs_error"]), 60, row)

    def test_a_dip_is_found_however_slight(self):
        for symbol, where in [("band:1,1,1", "1.823"), ("band:0,-2.999999999999,0,-1", "1.571"),
                              ("band:5.99999999999999999998,-3.99999999999999999999,1", "7.071e-11"),
                              ("expr:(t-1)^3-1e-9*t", "1"), ("expr:t^4-1e-8*t^2", "7.071e-05")]:
            self.refuses(f"turns at t = {where}", "eig", "--symbol", symbol, "--method", "SL", "--n", 50)

    def test_other_methods_go_on_where_matrix_less_ones_skip(self):
        rows = self.records("--symbol", "band:1,0,1", "--methods", "NAS,LAPACK", "--n", 50, "--levels", 1)
        self.assertEqual([row["status"] for row in rows], ["skipped", "ok"])
        self.assertEqual(nasbench("--symbol", "band:1,0,1", "--n", 50).returncode, 2)
        self.assertIn("method exact", nasbench("eig", "--symbol", "band:1,1,1", "--n", 50).stderr)

    def test_preconditioners_that_are_refused(self):
        for precond, cause in [("band:1,1", "negative"), ("band:0", "zero throughout"),
                               ("band:1.9,-1", "negative"), ("expr:t-1", "negative")]:
            for command in ["run", "eig"]:
                self.refuses(cause, command, "--symbol", "fl:2", "--precond", precond, "--n", 10)
        for precond, cause in [("band:1.999999999999999999,-1", "not positive definite"), ("expr:t-1e-9", "negative")]:
            self.refuses(cause, "eig", "--symbol", "fl:2", "--precond", precond, "--n", "1e12", "--index", 1)

    def test_a_zero_inside_the_preconditioner_is_left_to_exact(self):
        self.refuses("vanishes inside", "eig", "--symbol", "band:2,0,1", "--precond", "band:2,0,1",
                     "--n", 10, "--method", "PHASE")
        self.assert_close(self.eig("band:4,0,2", 10, "--precond", "band:2,0,1"), [2] * 10, 1e-15)


if __name__ == "__main__":
    unittest.main()
