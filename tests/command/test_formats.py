"""Files as other programs save them, and those that could silently become another matrix."""

import io
import unittest
import zipfile
from fractions import Fraction

import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse

from driver import SOURCE
from stated import StatedTest
from test_files import saved

COLUMN = np.array([4, -1.25, 0.125, 0.5, -0.25, 0.0625, 0.75])
MATRIX = scipy.linalg.toeplitz(COLUMN)


def wrapped(values):
    return "".join(f"{x}\n" if i % 5 == 4 else f"{x} " for i, x in enumerate(values))


def workbook():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    return stream.getvalue()


def long_doubles(values, padding=None, order="<"):
    """A .npy file as ARM saves it or, with six bytes of padding, as x86 does."""
    data = []
    for x in map(Fraction, values):
        digits = 113 if padding is None else 64
        exponent = abs(x.numerator).bit_length() - x.denominator.bit_length()
        exponent -= abs(x) < Fraction(2)**exponent
        mantissa = round(abs(x) / Fraction(2)**(exponent + 1 - digits))
        top = (x < 0) << 15 | exponent + 16383 if x else 0
        bits = top << 112 | mantissa % 2**112 if padding is None else padding << 80 | top << 64 | mantissa
        data.append(bits.to_bytes(16, "little" if order == "<" else "big"))
    header = {"descr": f"{order}f16", "fortran_order": False, "shape": (len(values),)}
    return saved(np.lib.format.write_array_header_1_0, header) + b"".join(data)


class Formats(StatedTest):
    def symbol(self, content, name="column"):
        path = self.folder() / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return f"file:{path}"

    def reads(self, symbol, matrix, warning=None, **options):
        """Without --n, so the length must be found too."""
        done = self.succeeds("eig", "--symbol", symbol, "--quiet", **options)
        self.assert_close(done.stdout.split(), np.linalg.eigvalsh(matrix), absolute=1e-13)
        self.assertRegex(done.stderr, warning or "^$")

    def test_formats_of_other_programs(self):
        sparse = scipy.sparse.csc_matrix(MATRIX)
        for content in [
                *(saved(scipy.io.mmwrite, x, symmetry=kind) for x in [MATRIX, sparse] for kind in ["general", None]),
                saved(scipy.io.mmwrite, COLUMN[:, None]), saved(scipy.io.mmwrite, MATRIX + 0j, symmetry="hermitian"),
                saved(np.savez, COLUMN), saved(np.savez_compressed, a=MATRIX),
                *(saved(scipy.io.savemat, {"c": x}, do_compression=packed) for packed in [False, True]
                  for x in [COLUMN, MATRIX, sparse, COLUMN + 0j, COLUMN.astype("f4")]),
                saved(np.save, COLUMN + 0j), saved(np.save, MATRIX.astype("c8")), saved(np.savetxt, COLUMN + 0j),
                "\n".join(f"{x} + 0.0000i" for x in COLUMN), wrapped(COLUMN), "\n\n".join(map(str, COLUMN)),
                "# name: c\n# type: complex matrix\n" + " ".join(f"({x},0)" for x in COLUMN)]:
            with self.subTest(content=content[:60]):
                self.reads(self.symbol(content), MATRIX)
        self.reads(self.symbol(wrapped(MATRIX.flat)), MATRIX, "wrapped")
        ten = [*COLUMN, 1, 2, 3]
        self.reads(self.symbol(wrapped(ten)), scipy.linalg.toeplitz(ten), "wrapped")

    def test_long_doubles_of_either_processor(self):
        like_a_double, like_a_pointer = 0x3ff812345678, 0x00007ffc1234
        for column in [[2, -1], [Fraction(1, 3), Fraction(-1, 10)], [5, 0], [0.7, 0.1], [3e-200, 1e-200]]:
            for padding in [None, 0, like_a_pointer, *[like_a_double] * (column[1] in [-1, 0.1])]:
                for order in "<>":
                    a, b = Fraction(column[0]), abs(Fraction(column[1]))
                    self.assert_close(self.exact(self.symbol(long_doubles(column, padding, order)), 2), [a - b, a + b],
                                      1e-30 if padding is None else 1e-19, note=f"{column} {padding}")
        self.refuses("x86 or of ARM", "eig", "--symbol", self.symbol(long_doubles([3e-200], like_a_double)))

    def test_a_large_sparse_matrix(self):
        matrix = scipy.sparse.diags([-1, 2, -1], [-1, 0, 1], (20000, 20000)).tolil()
        done = self.succeeds("eig", "--symbol", self.symbol(saved(scipy.io.mmwrite, matrix)), "--index", 1)
        self.assert_close([done.stdout.strip()], [4 * np.sin(np.pi / 40002)**2], 1e-14)
        matrix[7, 8] = 0
        self.refuses("entry (9, 8) is -1, but entry (8, 9) is 0",
                     "eig", "--symbol", self.symbol(saved(scipy.io.mmwrite, matrix)))

    def test_one_of_several_arrays(self):
        octave = "# name: x\n1 2\n\n# name: c\n" + " ".join(map(str, COLUMN))
        for name, content in [("a.npz", saved(np.savez, x=[1], c=COLUMN)), ("a.mat", octave),
                              ("a.mat", saved(scipy.io.savemat, {"x": "text", "c": COLUMN}))]:
            symbol = self.symbol(content, name)
            self.reads(symbol + ":c", MATRIX)
            self.refuses("file:PATH:NAME", "eig", "--symbol", symbol)
            self.refuses(name, "eig", "--symbol", symbol + ":nothing")

    def test_the_home_folder_and_the_length_in_run(self):
        home = self.folder()
        np.save(home / "c.npy", COLUMN)
        self.reads("file:~/c.npy", MATRIX, env={"HOME": str(home)})
        self.assertEqual(self.records("--symbol", f"file:{home}/c.npy", "--methods", "LAPACK")[0]["n"], "7")

    def test_formulas_are_values_and_not_titles(self):
        self.assert_close(self.eig(self.symbol("Pi^2/3\n-2\n1/2\n-2/9\n"), 4)[:1], ["0.43516204"], 2e-8)
        self.reads(self.symbol("a_k\nsqrt(2)\n2^-3\n"), scipy.linalg.toeplitz([2**0.5, 0.125]))
        for first in ["Sqrt[2]", "np.sqrt(2)", "math.pi", "=PI()^2/3", "\u00bd", "zeta(3)", "e"]:
            done = self.succeeds("eig", "--symbol", self.symbol(first + "\n2\n"))
            self.assertIn("line 1 is taken as a title", done.stderr)
        self.refuses("line 1", "eig", "--symbol", self.symbol("Pi^2 / Zeta[3]\n2\n"))

    def test_an_empty_cell_gets_a_warning(self):
        for content, line in [("2\n\n-1\n1\n", 2), ("2\r\n-1\r\n\r\n1\r\n", 3), ('x\n2\n""\n-1\n1\n', 3),
                              ("2\n\n-1\n\n\n\n1\n", 4), ("2,\n-1,\n,\n1,\n", 3)]:
            self.reads(self.symbol(content), scipy.linalg.toeplitz([2, -1, 1]), f"line {line} is empty")
        self.reads(self.symbol("2\n# note\n-1\n1\n\n\n"), scipy.linalg.toeplitz([2, -1, 1]))

    def test_a_two_sided_list_is_read_as_it_is_with_a_warning(self):
        done = self.succeeds("eig", "--symbol", "band:-1,2,-1", "--n", 2)
        self.assertEqual(done.stdout.split(), ["-3", "1"])
        self.assertIn("type band:2,-1\n", done.stderr)
        both = np.correlate(COLUMN, COLUMN, "full")
        self.reads(self.symbol(saved(np.savetxt, both)), scipy.linalg.toeplitz(both), "entries 7 to 13")
        for symbol in ["band:1,1,1", "band:2,-1,2", "band:-1,2,2,-1"]:
            self.assertNotIn("warning", self.succeeds("eig", "--symbol", symbol, "--n", 4).stderr)

    def test_a_matrix_that_is_toeplitz_up_to_rounding(self):
        symbol = f"file:{SOURCE}/tests/data/samples/kernel.txt"
        self.assert_close(self.eig(symbol, 12, "--index", 12), ["6.6932937742144"], 1e-13)
        self.assertIn("off Toeplitz by up to", self.succeeds("eig", "--symbol", symbol).stderr)
        for kind in ["f8", "f4"]:
            grid = np.linspace(3, 7, 60, dtype=kind)
            kernel = np.exp(-np.subtract.outer(grid, grid)**2 * 3)
            for content in [saved(np.save, kernel), *(saved(np.savetxt, kernel, fmt=form)
                                                      for form in ["%.18e", "%.6f", "%.8g", "%g", "%.4f"])]:
                stored = (np.load if content[1:2] == b"N" else np.loadtxt)(io.BytesIO(content)).astype("f8")
                values, absolute, _ = self.stated(self.symbol(content), 60)
                self.assert_close(values, np.linalg.eigvalsh(stored), absolute=(absolute or 0) + 2e-14)

    def test_a_matrix_whose_first_row_counts_up(self):
        for first in [0, 1]:
            matrix = scipy.linalg.toeplitz(range(first, first + 4))
            self.reads(self.symbol(saved(np.savetxt, matrix, fmt="%d")), matrix)

    def test_what_is_refused(self):
        market = "%%MatrixMarket matrix coordinate real general\n2 2 2\n"
        for content, cause in [
                (workbook(), "(.xlsx); save it as CSV"), (saved(scipy.io.savemat, {"c": MATRIX})[:-20], "cut off"),
                (saved(np.savez, MATRIX)[:-30], "cut off"), (saved(scipy.io.savemat, {"s": {"a": 1}}), "not a vector"),
                (market.replace("general", "symmetric") + "1 2 5\n2 1 5\n", "both triangles"),
                (market + "1 1 5\n", "ends before"), (market + "1 1 5\n3 1 5\n", "outside"),
                ("2.0 1.0 0.5\n1.0 2.0 1.0\n0.5 1.1 2.0\n", "entry (3, 2) is 1.1, but entry (2, 3) is 1"),
                ("1 2000 0\n2001 1 2000\n0 2000 1\n", "not symmetric"),
                ("4 1 0.5\n1 4 1\n0.5 1\n", "line 3"), ("0 2.5 1\n1 1.5 1\n2 0.5\n", "line 3")]:
            self.refuses(cause, "eig", "--symbol", self.symbol(content))


if __name__ == "__main__":
    unittest.main()
