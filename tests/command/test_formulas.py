"""Formulas: what they understand, and how they show a mistake."""

import unittest

import mpmath
import numpy as np
import scipy.linalg

from driver import DriverTest
from truth import fraction


def eigenvalues(column):
    """Of the Hermitian Toeplitz matrix with this first column."""
    n = len(column)
    matrix = mpmath.matrix([[column[r - c] if r >= c else mpmath.conj(column[c - r]) for c in range(n)]
                            for r in range(n)])
    return [fraction(value) for value in mpmath.eighe(matrix, eigvals_only=True)]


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

    def assert_column(self, symbol, column):
        self.assert_close(self.exact(symbol, len(column)), eigenvalues(column), absolute=1e-27, note=symbol)

    def test_bessel_functions(self):
        x = mpmath.mpf(7) / 10
        for kind in "jyik":
            function = getattr(mpmath, f"bessel{kind}")
            for formula, order in [(f"bessel{kind}(1.5,0.7)", 1.5), (f"{kind}v(2,0.7)", 2), (f"{kind}0(0.7)", 0),
                                   (f"{kind}1(0.7)", 1)]:
                self.assert_close(self.exact(f"expr:{formula}", 1), [fraction(function(order, x))], 1e-29, note=formula)
        self.assert_column("lag:j0(40*k)", [mpmath.besselj(0, 40 * k) for k in range(6)])
        for order in ["1", "1.3", "2.5"]:
            for x in [3, 30, 60, 300]:
                self.assert_close(self.exact(f"lag:kv({order},k+{x})", 1),
                                  [fraction(mpmath.besselk(mpmath.mpf(order), x))], 1e-29)
        self.assert_column("expr:j0(6*sin(t/2))", [mpmath.besselj(k, 3)**2 for k in range(4)])

    def test_comparisons_and_choices(self):
        for formula, column in [("k/10==0.3", [0, 0, 0, 1, 0]), ("k/10<=0.3", [1, 1, 1, 1, 0]),
                                ("k/10<0.3", [1, 1, 1, 0, 0]), ("k/10!=0.1", [1, 0, 1]), ("k+1>=2*1", [0, 1, 1]),
                                ("k/10>0.1", [0, 0, 1]), ("where(k-1,4/(k-1),7)", [-4, 7, 4]),
                                ("2/k*(1-(k==0))", [0, 2, 1]), ("(1>2)*(1/0)+k", [0, 1])]:
            self.assert_column(f"lag:{formula}", column)
        step = [1 / mpmath.pi] + [mpmath.sin(k) / (k * mpmath.pi) for k in range(1, 4)]
        for symbol in ["expr:t<1", "expr:where(t>=1,0,1)", "circle:(t>-1)*(t<1)"]:
            self.assert_column(symbol, step)
        for cause, symbol in [("do not chain", "expr:0<t<1"), ("one of the comparisons", "lag:k=0"),
                              ("real sides", "lag:i*k>0"), ("third argument", "lag:where(k,1)")]:
            self.refuses(cause, "eig", "--symbol", symbol, "--n", 3)

    def test_only_a_comparison_absorbs_what_is_undefined(self):
        self.assert_column("lag:(k==0)+(k>0)*sin(k)/k", [mpmath.sinc(k) for k in range(4)])
        lags = [mpmath.mpf(k) / 5 for k in range(1, 4)]
        self.assert_column("lag:(k==0)+(k>0)*(k/5)^1.5*besselk(1.5,k/5)",
                           [1] + [mpmath.sqrt(mpmath.pi / 2) * (1 + x) * mpmath.exp(-x) for x in lags])
        for formula in ["(k/5)^1.5*besselk(1.5,k/5)", "(k/n)*k1(k/n)", "(k>=0)*sin(k)/k", "1/(k*gamma(k))",
                        "gamma(k)/gamma(k)", "gamma(k)"]:
            self.refuses("where(k==0,", "eig", "--symbol", f"lag:{formula}", "--n", 3)

    def test_poles_of_gamma_in_a_denominator(self):
        for formula, entry in [("1/gamma(2-k)", lambda k: mpmath.rgamma(2 - k)),
                               ("gamma(2-k/10*10)^-2", lambda k: mpmath.rgamma(2 - k)**2),
                               ("1/(gamma(3-k)*gamma(3+k))", lambda k: mpmath.rgamma(3 - k) * mpmath.rgamma(3 + k))]:
            self.assert_column(f"lag:{formula}", [entry(k) for k in range(6)])

    def test_entries_of_bands_and_blocks_keep_the_digits_of_formulas(self):
        least = fraction(4 * mpmath.sin(mpmath.pi / (2 * (10**12 + 1)))**2)
        for symbol in ["band:2,exp(i*pi/3)", "band:pow(8,1/3), 1/3 + 2*(1/3)", "band:2,sqrt(0.28)+i*sqrt(0.72)",
                       "block:2,exp(-i),exp(i),2:0,max(sin(1)^2+cos(1)^2,0),0,0"]:
            self.assert_close(self.eig(symbol, "1e12", "--index", 1), [least], 1e-15, note=symbol)
        for cause, symbol in [("unknown name", "band:1,n"), ("undefined", "band:1,sqrt(-1)"), ("comma", "band:2 -1"),
                              ("undefined", "block:gamma(0)"), ("not real", "band:exp(i),1")]:
            self.refuses(cause, "eig", "--symbol", symbol, "--n", 3)

    def test_the_ends_of_the_range_of_fgn(self):
        for text in ["0.999999", "0.000001"]:
            self.assert_column(f"fgn:{text}", [1, 2**(2 * mpmath.mpf(text) - 1) - 1])

    def test_expr_says_when_it_mirrors(self):
        for formulas, said in [("2-2*cos(t)+sin(t) exp(sin(t)) t^2+sin(t) 2*(t-sin(t))/3 h*sin(t)", (True, True)),
                               ("t t^1.5 abs(t-1) sin(t/2) t*cos(t)", (False, True)),
                               ("t^2 t*sin(t) abs(sin(t)) cos(t-pi) where(t>0,t,-t) 3", (False, False))]:
            for formula in formulas.split():
                text = self.succeeds("eig", "--symbol", f"expr:{formula}", "--n", 2).stderr
                self.assertEqual(("warning" in text, "circle:" in text), said, formula)

    def test_a_trigonometric_polynomial_on_the_circle_is_a_band(self):
        root = mpmath.sqrt(5) / 2
        self.assert_close(self.exact("circle:2-2*cos(t)+sin(t)", 2), [fraction(2 - root), fraction(2 + root)], 1e-29)
        options = ["--index", "1,2,n"]
        for formula, band in [("2-2*cos(t)+sin(t)+cos(2*t)", "2,-1-0.5i,0.5"), ("2-2*cos(t+h)", "2,-1"),
                              ("abs(1-0.5*i*exp(i*t))^2", "1.25,-0.5i"), ("2-e^(i*t)-1/exp(i*t)", "2,-1"),
                              ("abs(1+exp(i*t)+i*exp(i*t)^2)^2", "3,1+1i,1i")]:
            self.assert_close(self.eig(f"circle:{formula}", "1e12", *options),
                              self.eig(f"band:{band}", "1e12", *options), 2e-15, note=formula)

    def test_integrals_over_the_circle(self):
        pi = mpmath.pi
        for formula, f, breaks in [("t", lambda t: t, []), ("sign(t)", mpmath.sign, [0]),
                                   ("abs(t-1)", lambda t: abs(t - 1), [1]),
                                   ("(t>0.3)", lambda t: t > mpmath.mpf("0.3"), [mpmath.mpf("0.3")]),
                                   ("exp(sin(t))", lambda t: mpmath.exp(mpmath.sin(t)), [0]),
                                   ("abs(i+exp(i*t))", lambda t: abs(1j + mpmath.expj(t)), [-pi / 2])]:
            column = [mpmath.quad(lambda t: f(t) * mpmath.expj(-k * t), [-pi, *breaks, pi]) / (2 * pi)
                      for k in range(4)]
            self.assert_column(f"circle:{formula}", column)

    def test_the_circle_puts_its_coefficients_below_the_diagonal(self):
        k = np.arange(1, 300)
        ramp = scipy.linalg.toeplitz(np.r_[4, 1j * (-1.0)**k / k])
        band = scipy.linalg.toeplitz(np.r_[3, 1j, np.zeros(298)])
        for f, g, matrices in [("circle:4+t", "band:3,1i", (ramp, band)), ("band:3,1i", "circle:4+t", (band, ramp)),
                               ("circle:3-2*sin(t)", "circle:4+t", (band, ramp))]:
            for method in ["exact", "DC"]:
                self.assert_close(self.eig(f, 300, "--precond", g, "--method", method),
                                  scipy.linalg.eigvalsh(*matrices), 1e-12, note=f"{f} {method}")

    def test_an_even_formula_on_the_circle_is_as_in_expr(self):
        for formula, same in [("t^2", "t^2"), ("exp(t)+exp(-t)", "2*cosh(t)"),
                              ("abs(2-exp(i*t))", "sqrt(5-4*cos(t))")]:
            self.assert_close(*[self.eig(symbol, "1e9", "--index", "1,1e8", "--method", "PHASE")
                                for symbol in [f"circle:{formula}", f"expr:{same}"]], 2e-15, note=formula)

    def test_a_narrow_feature_on_the_other_side_is_seen(self):
        mean = 1 + 1 / (2e6 * mpmath.sqrt(mpmath.pi))
        self.assert_column("circle:1+exp(-1e12*(t+1)^2)", [mean])

    def test_the_circle_states_the_error_of_its_integrals(self):
        done = self.succeeds("eig", "--symbol", "circle:abs(t-1)^-0.75", "--n", 1)
        self.assertIn("short of full accuracy", done.stderr)
        stated = float(done.stderr.split("estimated error ")[1].split()[0])
        mean = 2 * ((mpmath.pi - 1)**0.25 + (mpmath.pi + 1)**0.25) / mpmath.pi
        self.assert_close(done.stdout.split(), [fraction(mean)], absolute=stated)

    def test_the_circle_refuses_what_is_not_hermitian(self):
        for cause, formula in [("not Hermitian", "exp(i*t)"), ("not Hermitian", "i*t"), ("not Hermitian", "i*h"),
                               ("not real", "1+i*(abs(t-1)<0.001)"), ("not finite", "sqrt(t)")]:
            self.refuses(cause, "eig", "--symbol", f"circle:{formula}", "--n", 3)


if __name__ == "__main__":
    unittest.main()
