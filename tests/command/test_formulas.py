"""expr: what it understands, and how it shows a mistake."""

import unittest

import mpmath

from driver import DriverTest
from truth import fraction


class Formulas(DriverTest):
    def test_operators_and_functions(self):
        half = mpmath.mpf(1) / 2
        cases = {"-2^2": -4, "2^3^2": 512, "2**-1": half, "1-2-3": -4, "8/2/2": 2, "1+2*3": 7,
                 "-4/3": -mpmath.mpf(4) / 3, " 1e-1 ": mpmath.mpf(1) / 10, "PI*e": mpmath.pi * mpmath.e,
                 "n+h": 1.5, "max(1,min(3,2))": 2, "pow(2,.5)": mpmath.sqrt(2), "ln(2)": mpmath.log(2),
                 "atan2(1,2)": mpmath.atan(half), "abs(\u22122)*sign(-3)": -2, "theta": mpmath.pi / 2}
        for name in ("sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh atanh exp expm1 log "
                     "log1p log10 sqrt cbrt erf erfc gamma ceil").split():
            cases[f"{name}(0.5)"] = getattr(mpmath, name)(half)
        for formula, value in cases.items():
            self.assert_close(self.exact(f"expr:{formula}", 1), [fraction(value)], 1e-29, note=formula)

    def test_a_cosine_polynomial_is_a_band_however_it_is_written(self):
        options = ["--index", "1..3,1e11,n", "--precision", "quad"]
        expected = self.eig("fl:2", "1e12", *options)
        for formula in ["(2-2*cos(t))^2", "16*sin(t/2)**4", "6-8*cos(t)+2*cos(2*t)"]:
            self.assertEqual(self.eig(f"expr:{formula}", "1e12", *options), expected)
        self.assert_close(self.eig("expr:(2+2*cos(t))^2+2*h^2*(2+2*cos(t))+3*h^4", "1e12", *options),
                          self.eig("fn:3,2", "1e12", *options), 1e-28)

    def test_a_formula_in_h_gives_the_errors_of_the_built_in_symbol(self):
        errors = [[row["max_abs_error"] for row in self.records("--symbol", symbol, "--n", 200)]
                  for symbol in ["fn:3,2", "expr:(2-2*cos(t))^2+2*h^2*(2-2*cos(t))+3*h^4"]]
        self.assert_close(*errors, 1e-8)

    def test_mistakes_have_a_position(self):
        for formula, cause in [("2cos(t)", "position 2"), ("1+", "position 3, the end"), ("", "position 1"),
                               ("sin t", "position 5"), ("(1+t", "position 5"), ("1+x", "position 3: 'x'"),
                               ("t)", "position 2"), ("max(1)", "position 6"), ("\u03c0+$", "position 3"),
                               ("(" * 101 + "t" + ")" * 101, "limit of 100"), ("t+" * 6000, "limit of 10000")]:
            self.refuses(cause, "eig", "--symbol", f"expr:{formula}", "--n", 3)

    def test_a_formula_without_a_matrix_is_refused_at_any_size(self):
        for formula, cause in [("sqrt(t-1)", "not finite"), ("1/t", "do not converge"), ("1/0", "not finite")]:
            for n in [3, "1e9"]:
                self.refuses(cause, "eig", "--symbol", f"expr:{formula}", "--n", n)

    def test_coefficients_that_fall_short_come_with_a_warning(self):
        done = self.succeeds("eig", "--symbol", "expr:(pi-t)^-0.5", "--n", 1, "--precision", "quad")
        self.assertIn("only right to about", done.stderr)
        self.assert_close(done.stdout.split(), [fraction(2 / mpmath.sqrt(mpmath.pi))], 1e-13)


if __name__ == "__main__":
    unittest.main()
