"""lag:, DC and EDGE, on columns that have no symbol. NASBENCH_ROUNDS above 8 takes n near 4096."""

import re
import unittest
from fractions import Fraction

import mpmath
import numpy as np
import scipy.linalg
from columns import columns, fractional_noise
from driver import BRIEF, DriverTest, long
from kinds import ROUNDS, SEED
from truth import fraction


class ColumnTest(DriverTest):
    def saved(self, column):
        path = self.folder() / "column.npy"
        np.save(path, column)
        return f"file:{path}"

    def solve(self, symbol, *arguments, **options):
        """The values, the stated error and the line that states it."""
        done = self.succeeds("eig", "--symbol", symbol, *arguments, **options)
        stated = re.search(r"estimated error (\S+)", done.stderr)
        values = np.array(done.stdout.split(), float)
        return values, float(stated[1]) if stated else 1e-15 * abs(values).max(), done.stderr

    def assert_every_route(self, truth, *problem, most=1e-13):
        n, norm = len(truth), abs(truth).max()
        ends = "1..5,n-6..n", np.r_[0:5, n - 7:n]
        for method, index, wanted, *options in [("DC", "1..n", np.arange(n)), ("DC", n // 3, [n // 3 - 1]),
                                                ("EDGE", *ends), ("EDGE", *ends, "--tolerance", 1e-13)]:
            with self.subTest(method=method, index=index, options=options):
                values, stated, _ = self.solve(*problem, "--method", method, "--index", index, *options)
                self.assertLessEqual(abs(values - truth[wanted]).max(), stated)
                self.assertLessEqual(stated, most * norm)
                self.assertTrue((np.diff(values) >= 0).all())


class AgainstExact(ColumnTest):
    def test_every_kind_of_column(self):
        sizes = [4096, 4095, 4093] if ROUNDS > 1 else [1800, 1803, 1801]
        for place, name in enumerate(columns(9)):
            if BRIEF and place % 3 != 0:
                continue
            n = sizes[(place + SEED) % 3] - (800 if "Hermitian" in name and ROUNDS == 1 else 0)
            with self.subTest(name=name, n=n):
                symbol = self.saved(columns(n, SEED)[name])
                self.assert_every_route(self.solve(symbol, "--method", "exact")[0], symbol)

    def test_two_ends_in_one_cluster_ascend(self):
        for n in range(1800, 1804):
            values, stated, _ = self.solve("lag:1", "--n", n, "--method", "EDGE", "--index", "1..5,n-6..n")
            self.assertLessEqual(abs(values - np.r_[np.zeros(11), n]).max(), stated)
            self.assertTrue((np.diff(values) >= 0).all())

    def test_tiny_orders_and_zeros(self):
        for column in [[2], [2, 1], [2, 1j], [1, 2, 3], [0, 0, 0, 0], np.zeros(2000)]:
            for method, index in [("DC", "1..n"), ("DC", "n"), ("EDGE", "n")]:
                values, stated, _ = self.solve(self.saved(column), "--method", method, "--index", index)
                truth = scipy.linalg.eigvalsh(scipy.linalg.toeplitz(column))[-len(values):]
                self.assertLessEqual(abs(values - truth).max(), stated)

    def test_pencils(self):
        for f, g in [("lag:1/(1+k)", "ar1:0.5"), ("fl:1", "lag:1/(1+k)^2"), ("lag:1/(1+i*k)", "band:4,1i")]:
            problem = [f, "--precond", g, "--n", 901]
            self.assert_every_route(self.solve(*problem, "--method", "exact")[0], *problem, most=1e-11)

    def test_a_long_preconditioner_needs_only_to_be_definite(self):
        f, g = columns(300)["noise"], columns(300)["periodic"] + 0.1 * np.eye(1, 300)[0]
        truth = scipy.linalg.eigvalsh(scipy.linalg.toeplitz(f), scipy.linalg.toeplitz(g))
        values = self.solve(self.saved(f), "--precond", self.saved(g))[0]
        self.assertLess(abs(values - truth).max(), 1e-11 * abs(truth).max())
        for method in ["auto", "exact", "DC", "EDGE"]:
            self.refuses("definite", "eig", "--symbol", "fl:1", "--precond", self.saved(f), "--n", 300,
                         "--index", 1, "--method", method)

    def test_lapack_states_its_error_in_a_cluster(self):
        values, stated, _ = self.solve("lag:sinc(k/2)/2", "--n", 2503, "--method", "LAPACK", "--threads", 1)
        self.assertLessEqual(abs(values[1300:] - 1).max(), stated)

    def test_the_portable_kernel(self):
        column = columns(1000)["Hermitian noise"]
        truth = self.solve(self.saved(column), "--method", "exact")[0]
        for method, index, first in [("DC", "1..n", 0), ("EDGE", "n-2..n", 997)]:
            values, stated, _ = self.solve(self.saved(column), "--method", method, "--index", index,
                                           env={"NASBENCH_KERNEL": "portable"})
            self.assertLessEqual(abs(values - truth[first:]).max(), stated)

    @long
    def test_the_threads_and_the_kernel(self):
        symbol = self.saved(columns(1500)["Hermitian noise"])
        one, stated, _ = self.solve(symbol, "--method", "DC", "--threads", 1)
        self.assertEqual(list(one), list(self.solve(symbol, "--method", "DC", "--threads", 3)[0]))
        plain = self.solve(symbol, "--method", "DC", env={"NASBENCH_KERNEL": "portable"})[0]
        self.assertLessEqual(abs(one - plain).max(), stated)


def ring(n, diagonal):
    """Its eigenvalues are the diagonal less 2 cos(2 pi j / n), so all but one or two are double."""
    return diagonal * np.eye(1, n)[0] - np.eye(1, n, 1)[0] - np.eye(1, n, n - 1)[0]


class LastDigits(ColumnTest):
    def full(self, symbol, *arguments):
        done = self.succeeds("eig", "--symbol", symbol, *arguments)
        self.assertIn("method EDGE, to full accuracy", done.stderr)
        return [Fraction(x) for x in done.stdout.split()]

    def test_against_exact_in_both_precisions(self):
        names = ["noise", "autocorrelation", "fractional", "each value four times", "huge", "tiny", "Hermitian noise",
                 "Hermitian smooth"]
        for name, n in [(name, 420 + odd) for name in names[::3 if BRIEF else 1] for odd in range(2)]:
            symbol = self.saved(columns(n, SEED)[name])
            truth = self.exact(symbol, n)
            floor = max(-truth[0], truth[-1]) if truth[0] < 0 else 0
            for precision, allowed in [("double", Fraction(3, 10**16)), ("quad", Fraction(1, 10**24))]:
                with self.subTest(name=name, n=n, precision=precision):
                    values = self.full(symbol, "--method", "EDGE", "--index", "1..10,n-9..n", "--precision", precision)
                    self.assert_close(values, truth[:10] + truth[-10:], allowed, allowed * floor)

    def test_small_and_close_values_keep_their_own_digits(self):
        """The bottom is 1e-10 of the top, and its gaps are 1e-8 of that."""
        n, diagonal = 30001, 2 + 2.0**-31
        with mpmath.workdps(50):
            truth = [fraction(diagonal - 2 * mpmath.cospi(mpmath.mpf(j // 2 * 2) / n))
                     for j in [*range(1, 11), *range(n - 9, n + 1)]]
        values = self.full(self.saved(ring(n, diagonal)), "--method", "EDGE", "--index", "1..10,n-9..n")
        self.assert_close(values, truth, Fraction(3, 10**16))

    def test_a_cluster_that_is_deeper_than_what_is_wanted(self):
        """About 40 tapers keep all but 1e-14 of their energy, and the other column has each value 8 times."""
        n = 800
        for symbol in ["lag:sinc(60*k/n)", self.saved(columns(n, SEED)["noise"] * (np.arange(n) % 8 == 0))]:
            values = self.full(symbol, "--n", n, "--method", "EDGE", "--index", "n-8..n", "--precision", "quad")
            self.assert_close(values, self.exact(symbol, n)[-9:], Fraction(1, 10**24))

    def test_it_is_the_default_for_a_few(self):
        truth = self.eig("ar1:0.9", 20000, "--index", "1..4,n-4..n", "--method", "PHASE", "--precision", "quad")
        for symbol in ["lag:0.9^k", "lag:0.9^k*exp(i*k)"]:
            self.assert_close(self.full(symbol, "--n", 20000, "--index", "1..4,n-4..n"), truth, Fraction(3, 10**16))

    def test_an_end_that_the_diagonal_does_not_show(self):
        """The jump of the symbol leaks into the diagonal, so the iteration needs a factorisation."""
        problem = ["lag:1/(1+i*k)", "--n", 3000, "--index", "1..3"]
        values = np.array(self.full(*problem, "--method", "EDGE"), float)
        by_counts, stated, _ = self.solve(*problem, "--method", "DC")
        self.assertLessEqual(abs(values - by_counts).max(), stated)

    def test_no_digits_are_claimed_without_a_gap_or_at_zero(self):
        for column, index in [(columns(900)["prolate"], "n-2..n"), (ring(900, 2), "1..3")]:
            symbol = self.saved(column)
            values, stated, note = self.solve(symbol, "--method", "EDGE", "--index", index)
            self.assertIn("short of full accuracy", note)
            truth = self.solve(symbol, "--method", "exact", "--index", index)[0]
            self.assertLessEqual(abs(values - truth).max(), stated)

    def test_pencils_against_exact(self):
        """The condition of G is up to 1e9. In binary128, full accuracy needs one below 1e4."""
        for f, g, n, index, precision in [
                ("lag:cos(k^2)", "band:4,1", 331, "1..6,n-5..n", "quad"),
                ("lag:1/(1+i*k)", "lag:1e30/(1+k)^2", 201, "1..6,n-5..n", "quad"),
                ("lag:1/(1+k)", "band:2,1i", 200, "1..6,n-5..n", "double"),
                ("fl:1", "lag:exp(-(k/2.5)^2)", 330, "1..6,n-5..n", "double"),
                ("lag:1/(1+k)", "band:6,-4,1", 331, "1..3,n-5..n", "double")]:
            with self.subTest(f=f, g=g):
                problem = ["--precond", g, "--index", index]
                values = self.full(f, "--n", n, *problem, "--method", "EDGE", "--precision", precision)
                self.assert_close(values, self.exact(f, n, *problem), 1e-24 if precision == "quad" else 3e-16)

    def test_a_long_pencil_with_a_nearly_singular_g(self):
        """The gaps at the bottom are far below what rounding could do to a vector of the top."""
        n = 20001
        with mpmath.workdps(50):
            cosines = [mpmath.cospi(mpmath.mpf(j) / (n + 1)) for j in [n, n - 1, n - 2, 3, 2, 1]]
            truth = [fraction((2 + c) / (1 - c)) for c in cosines]
        values = self.full("band:4,1", "--precond", "band:2,-1", "--n", n, "--index", "1..3,n-2..n", "--method", "EDGE")
        self.assert_close(values, truth, Fraction(3, 10**16))
        self.full("lag:1/(1+k)", "--precond", "band:2,-1", "--n", 10000, "--index", "1,n")

    def test_no_digits_are_claimed_where_g_is_too_near_singular_or_is_integrated(self):
        for f, g, n in [("band:6,-4,1", "band:2,-1", 7001), ("lag:1/(1+k)", "expr:1+t", 201)]:
            problem = [f, "--precond", g, "--n", n, "--index", "1..3"]
            values, stated, note = self.solve(*problem, "--method", "EDGE")
            self.assertIn("short of full accuracy", note)
            self.assertLessEqual(abs(values - self.solve(*problem, "--method", "exact")[0]).max(), stated)

    def vectors(self, symbol, *arguments):
        path = self.folder() / "vectors.npy"
        note = self.succeeds("eig", "--symbol", symbol, *arguments, "--method", "EDGE", "--vectors", path).stderr
        return np.load(path), float(re.search(r"vectors by EDGE, estimated error ([^ :\n]+)", note)[1])

    def assert_parallel(self, vectors, truth, stated):
        truth = truth / np.linalg.norm(truth, axis=0)
        misses = np.linalg.norm(vectors - truth * np.sum(truth.conj() * vectors, axis=0), axis=0)
        self.assertLess(misses.max(), stated)
        self.assertLess(abs(vectors.conj().T @ vectors - np.eye(len(misses))).max(), 1e-13)

    def test_the_vectors_come_with_the_values(self):
        for name, n in [("noise", 600), ("noise", 601), ("Hermitian noise", 400), ("Hermitian noise", 401)]:
            column = columns(n, SEED)[name]
            vectors, stated = self.vectors(self.saved(column), "--index", "1,3,n-4..n")
            truth = scipy.linalg.eigh(scipy.linalg.toeplitz(column))[1][:, np.r_[0, 2, n - 5:n]]
            self.assert_parallel(vectors, truth, stated + 1e-12)  # LAPACK's are no better
            self.assertLess(stated, 1e-9)

    def test_vectors_are_corrected_where_doubles_would_mix_them(self):
        n = 50000
        vectors, stated = self.vectors("band:2,-1", "--n", n, "--index", "1..4")
        self.assert_parallel(vectors, np.sin(np.pi * np.outer(np.arange(1, n + 1), [1, 2, 3, 4]) / (n + 1)), stated)
        self.assertLess(stated, 1e-8)

    def test_a_double_eigenvalue_must_have_both_its_vectors(self):
        symbol = self.saved(ring(1000, 3))
        self.assertLess(self.vectors(symbol, "--index", "n-4..n")[1], 1e-8)
        self.assertEqual(self.vectors(symbol, "--index", "n-3..n")[1], 1)


class BeyondLapack(ColumnTest):
    def test_the_sums_match_the_entries(self):
        large = 100000 if ROUNDS > 1 else 0
        for name, n in [("noise", large or 5001), ("Matern", large or 20000), ("Hermitian smooth", large or 10007)]:
            column = columns(n)[name]
            values = self.solve(self.saved(column), "--method", "DC")[0].astype(np.longdouble)
            squares = np.sum((2 * np.arange(n, 0, -1) - n * np.eye(1, n)[0]) * abs(column)**2, dtype=np.longdouble)
            self.assertLess(abs(values.sum() - n * column[0].real), 1e-15 * n * abs(values).max())
            self.assertLess(abs(np.sum(values**2) / squares - 1), 1e-14)

    @long
    def test_a_cluster_of_nearly_all_eigenvalues(self):
        """What deflation drops is small in each entry, and must be small in all of them together."""
        n = 200000
        values, stated, _ = self.solve(self.saved(columns(n)["two corners"]), "--method", "DC")
        self.assertLess(abs(values - np.r_[-1, np.zeros(n - 2), 1]).max(), stated / 2)

    @long
    def test_the_count_catches_what_the_iteration_misses(self):
        """Rounding the entries leaves a few values below 0, with vectors far from the lowest diagonal entries."""
        symbol = self.saved(np.sinc(np.arange(65536) / 2) / 2)
        for_all = self.solve(symbol, "--method", "DC")[0]
        values, stated, _ = self.solve(symbol, "--method", "EDGE", "--index", "1,2,n")
        self.assertGreater(-for_all[0], 2 * stated)
        self.assertLessEqual(abs(values - for_all[[0, 1, -1]]).max(), stated)

    @long
    def test_known_values(self):
        noise = self.saved(fractional_noise(100000))
        for symbol, index, method, truth, digits in [
                (noise, "n", "EDGE", [318.1549824], 7),
                ("lag:8e-5*sinc(8e-5*k)", "n-6..n-4", "EDGE", [0.93665223, 0.9925045, 0.99941008], 8),
                ("lag:sinc(k/2)/sinc(k/2e5)/2", "49998..50000", "DC", [0.1388, 0.2525, 0.4110], 4)]:
            values, _, note = self.solve(symbol, "--n", "1e5", "--index", index, "--tolerance", 1e-13)
            self.assertEqual(list(values.round(digits)), truth)
            self.assertIn(f"method {method}, within the tolerance", note)

    def test_a_clustered_end_and_a_pencil_in_closed_form(self):
        values, _, note = self.solve(self.saved(fractional_noise(50000)), "--index", "1..6")
        self.assertIn("to full accuracy", note)
        truth = self.solve("fgn:0.75", "--n", 50000, "--index", "1..6", "--method", "PHASE")[0]
        self.assertLess(abs(values - truth).max(), 2e-14)  # the file's entries are rounded
        cosines = np.cos(np.pi * np.array([1, 2, 15000, 30000]) / 30001)
        for method, index, wanted in [("EDGE", "1,2,n", [0, 1, 3]), ("DC", 15000, [2])]:
            values, stated, _ = self.solve("fl:1", "--precond", "band:4,1", "--n", 30000, "--index", index,
                                           "--method", method)
            self.assertLessEqual(abs(values - ((1 - cosines) / (2 + cosines))[wanted]).max(), stated)

    def test_they_serve_as_references(self):
        for reference, index in [("DC", "1..n"), ("EDGE", "1,n-1")]:
            row, = self.records("--symbol", "kms:0.5", "--n", 25000, "--methods", "PHASE", "--reference", reference,
                                "--index", index)
            self.assertLess(float(row["max_abs_error"]), float(row["reference_error"]))

    def test_refusals(self):
        self.refuses("GB of memory", "eig", "--symbol", "lag:1/(1+k)", "--n", "1e11")
        self.refuses("500 indices at each end", "eig", "--symbol", "lag:1", "--n", 5000, "--method", "EDGE")


def weighted_products(g, vectors):
    """V* G V in integers, less the identity. G's entries must be doubles."""
    def whole(parts):
        return np.vectorize(int, [object])(parts * 2.0**200)
    g, vectors = np.asarray(g, complex), np.asarray(vectors, complex)
    real_g = whole(np.block([[g.real, -g.imag], [g.imag, g.real]]) if vectors.imag.any() else g.real)
    count = vectors.shape[1]
    turned = np.c_[vectors, 1j * vectors]
    v = whole(np.r_[turned.real, turned.imag] if vectors.imag.any() else vectors.real)
    return (v.T @ (real_g @ v[:, :count]) / 2**600).astype(float) - np.eye(v.shape[1], count)


class IllConditionedPencils(ColumnTest):
    def vectors(self, *problem):
        path = self.folder() / "vectors.npy"
        self.succeeds("eig", "--symbol", *problem, "--vectors", path, "--threads", 1)
        return np.load(path)

    def test_the_vectors_are_orthonormal_with_g(self):
        n = 180
        k = np.arange(n)
        for f, column in [("lag:1/(1+k)", [2, -1]), ("lag:1/(1+k)", [6, -4, 1]), ("lag:1/(1+i*k)", [2, 1j]),
                          ("lag:cos(k^2)", np.exp(-(k / 2.5)**2)), ("fl:1", np.exp(1j * k - (k / 2.5)**2))]:
            g = scipy.linalg.toeplitz(np.r_[column, np.zeros(n)][:n])
            for method in ["auto", "EDGE", "LAPACK"]:
                with self.subTest(f=f, g=column[:2], method=method):
                    vectors = self.vectors(f, "--precond", self.saved(column), "--n", n, "--index", "1,2,n-3..n",
                                           "--method", method)
                    self.assertLess(abs(weighted_products(g, vectors)).max(), 1e-12)

    def test_blocks(self):
        n = 300
        g = scipy.linalg.toeplitz(np.r_[2, -1, np.zeros(n - 2)])
        for method in ["auto", "LAPACK"]:
            vectors = self.vectors("block:3,1,1,4:0,1,1,0", "--precond", "band:2,-1", "--n", n, "--index", "1,n-2..n",
                                   "--method", method)
            self.assertLess(abs(weighted_products(g, vectors)).max(), 1e-12)

    def test_a_long_one(self):
        """v* G v is the sum of the squared differences, in which nothing cancels."""
        vectors = self.vectors("lag:1/(1+k)", "--precond", "band:2,-1", "--n", 10000, "--index", "n-2..n",
                               "--method", "EDGE")
        differences = np.diff(vectors, axis=0, prepend=0, append=0)
        self.assertLess(abs(differences.T @ differences - np.eye(3)).max(), 1e-12)


class Lags(ColumnTest):
    def test_formulas_give_their_columns(self):
        k = np.arange(30)
        for formula, column in [("1/(1+i*k)", 1 / (1 + 1j * k)), ("h*sinc(k/n)", np.sinc(k / 30) / 31),
                                ("abs(3+4*i*k)", abs(3 + 4j * k)), ("floor(0.1*k)+sin(pi*k)", k // 10),
                                ("(-1)^k*exp(i*k)", (-1)**k * np.exp(1j * k)), ("0^k", k == 0)]:
            truth = scipy.linalg.eigvalsh(scipy.linalg.toeplitz(1.0 * column))
            values = self.solve("lag:" + formula, "--n", 30)[0]
            self.assertLess(abs(values - truth).max(), 1e-14 * abs(truth).max(), formula)
        self.assertEqual(list(self.solve("lag:1/(1+i*k)", "--n", 100, "--index", "1,n")[0].round(7)),
                         [0.0133329, 5.8550261])

    def test_built_in_entries_have_the_digits_of_their_formulas(self):
        for symbol, formula in [("ar1:-0.97", "(-0.97)^k"), *[
                (f"fgn:{h}", f"((k+1)^(2*{h})+abs(k-1)^(2*{h}))/2-k^(2*{h})") for h in [0.01, 0.75, 0.999]]]:
            truth = self.exact("lag:" + formula, 150)
            self.assert_close(self.exact(symbol, 150), truth, 0, truth[-1] / 10**28, symbol)

    @long
    def test_a_column_that_revives_is_not_cut_short(self):
        values = self.solve("lag:exp(-k^2)+exp(-(k-20000)^2)", "--n", 30000, "--index", "n", "--tolerance", 1e-10)[0]
        self.assertGreater(values[0], 3.5)

    def test_mistakes(self):
        for formula, cause in [("sin(k)/k", "sinc"), ("1/(k-3)", "a_3 is not finite"), ("i+k", "not Hermitian"),
                               ("h*i", "not a finite real"), ("floor(i*k)", "real arguments"), ("t", "k, h, n and i")]:
            self.refuses(cause, "eig", "--symbol", "lag:" + formula, "--n", 5)


if __name__ == "__main__":
    unittest.main()
