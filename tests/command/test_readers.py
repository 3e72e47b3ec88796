"""Complex text, columns of parts, and the formats of NumPy, SciPy, MATLAB and Octave."""

import unittest

import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse

from driver import SOURCE
import test_formats
from stated import StatedTest
from test_files import saved

COLUMN = np.array([2.5, -1.25 + 0.5j, 0.375])
MATRIX = scipy.linalg.toeplitz(COLUMN)
PARTS = np.c_[COLUMN.real, COLUMN.imag]
PARTS_NOTE = "taken as real and imaginary parts"


def octave(kind, body, name="c"):
    return f"# Created by Octave\n# name: {name}\n# type: {kind}\n{body}\n\n\n"


def octave_array(kind, array):
    entries = (f"({x.real},{x.imag})" if "complex" in kind else str(x) for x in array.flatten("F"))
    return octave(kind, f"# ndims: {array.ndim}\n {' '.join(map(str, array.shape))}\n " + "\n ".join(entries))


class Readers(StatedTest):
    symbol = test_formats.Formats.symbol
    reads = test_formats.Formats.reads

    def all_read(self, contents, column, warning=None):
        for content in contents:
            with self.subTest(content=content[:120]):
                self.reads(self.symbol(content), scipy.linalg.toeplitz(column), warning)

    def all_refused(self, *cases):
        for content, cause in cases:
            with self.subTest(content=content[:120]):
                self.refuses(cause, "eig", "--symbol", self.symbol(content))

    def test_what_numpy_prints(self):
        long = np.array([4, -1.25 + 10.5j, 0.375, 2j, -1 - 0.125j, 0.5, 1 + 1j, -12, 0.25j])
        for column in [COLUMN, long, long[:8], np.array([1.5e-5, -2.5e-6 + 1e-5j, 3e-9j, 1e-7]),
                       np.array([0, 3j, 1 + 2j, 4]), long[:8].real, np.array([2.5 + 1e-17j, -1.25 + 1j])]:
            texts = {form(x.astype(kind)) for form in [str, repr] for kind in [column.dtype, "c8"]
                     for x in [column, column[:, None], scipy.linalg.toeplitz(column)]}
            self.all_read(texts, column)
            if column.dtype == complex:
                self.all_read({form(column, width) for form in [np.array_str, np.array_repr]
                               for width in [20, 40, 55]}, column)
        real = np.arange(24, 0, -1) / 256 + 2**-8 * 1000
        self.all_read([str(real), repr(real)], real)
        self.all_read(["[np.float64(2.5), np.complex128(-1.25+0.5j), np.float32(0.375)]",
                       saved(np.savetxt, COLUMN, fmt="%.4f %+.4fj")], COLUMN)
        self.all_refused((str(COLUMN + 1j), "not real"), (str(np.ones(2000) + 0j), "'...'"),
                         ("[2+0i 1+0i\n3+0i 2+0i]", "not"))

    def test_what_pandas_prints(self):
        body = "0    2.500+0.000j\n1   -1.250+0.500j\n2    0.375+0.000j\n"
        self.all_read([body + "dtype: complex128\n", body.replace("+", "+ ") + "Name: c, dtype: complex128",
                       "      c\n" + body, "      0\n" + body, body.replace("+", " +")], COLUMN)
        self.all_read(["     0    1\n0  2.5 -1.0\n1 -1.0  2.5\n"], [2.5, -1])

    def test_a_blank_may_separate_an_imaginary_value(self):
        self.all_read(["2 -0.5j", "[2 -0.5i]", "[2. -0.5j]", "2 -I/2"], [2, -0.5j])
        self.all_read(["[2 -0.5i 1 -0.25i]", "[2.0 -0.5j 1.0 -0.25j]"], [2, -0.5j, 1, -0.25j])
        self.all_read(["0 +0j\n1 -1j\n2 -2j\n"], [0, -1j, -2j])
        self.all_read(["2 3 +1j", "2 3 I"], [2, 3, 1j], "remove the blank")
        self.all_read(["2 pi I"], [2, np.pi, 1j], "remove the blank")

    def test_pairs_and_the_unit_of_algebra_systems(self):
        self.all_read([
            "(2.5,0)\n(-1.25,0.5)\n(0.375,0)\n", "(2.5,0) (-1.25,0.5) (0.375,-0)", "(2.5,0)(-1.25,.5)(.375,0)",
            "(2.5,0)\n(-1.25,0.5)\n0.375\n", "c(2.5+0i, -1.25+0.5i, 0.375+0i)",
            " (  0.25D+01,  0.00D+00)\n ( -0.125D+01,  0.5D+00 )\n ( 0.375D+00,  0.0D+00)\n",
            "k,a\n0,(2.5,0)\n1,(-1.25,0.5)\n2,(0.375,0)\n", "[(2.5, 0), (-1.25, 0.5), (0.375, 0)]",
            "{2.5, -1.25 + 0.5 I, 0.375}", "{5/2, -5/4 + I/2, 3/8}", "[5/2, -5/4+1/2*I, 3/8]",
            "2.5 + 0.*I\n-1.25 + 5.*^-1*I\n0.375\n", "{5/2, -5/4 + (2*I)/4, 3/8}", "5/2 -5/4+(1/2)*I 3/8",
            "Matrix([[5/2], [-5/4 + 2*I/4], [3/8]])", "2.5\n-1.25+0.5*i\n0.375", "2.5\n-1.25+i*0.5\n0.375",
            "2.5D0+0D0i, -1.25D0 + 5D-1i, 0.375"], COLUMN)
        self.all_read(["{3, 1 - I, 2*I, -I, 2 I, (-2*I)/4, I}"], [3, 1 - 1j, 2j, -1j, 2j, -0.5j, 1j])
        self.all_read(["(2, -1)", "(2,-1)\n# (a, b)\n", "( 2.0D0, -1.0D0)",
                       "%%MatrixMarket matrix array real general\n2 1\n2.0D+00\n-1.d0\n"], [2, -1])
        self.all_refused(("2\nsqrt(2)*I\n", "line 2"), ("2\nexp(i*pi/3)\n", "line 2"), ("2\nsqrt(-1)\n", "line 2"),
                         ("2,5\n(1,25)\n", "line"))

    def test_columns_of_parts(self):
        indexed = np.c_[range(3), PARTS]
        self.all_read([saved(save, x) for save in [np.savetxt, np.save] for x in [PARTS, indexed]] +
                      [saved(scipy.io.savemat, {"c": PARTS}), "[2.5 0\n-1.25 0.5\n0.375 0]",
                       "[0 2.5 0\n1 -1.25 0.5\n2 0.375 0]", "2,5;0\n-1,25;0,5\n0,375;0"], COLUMN, PARTS_NOTE)
        self.all_read([saved(np.savetxt, x, header=header, delimiter=mark, comments=start) for start in ["", "# "]
                       for x, header, mark in [(PARTS, "re im", " "), (indexed, "k,Re(a),Im(a)", ","),
                                               (PARTS[:, ::-1], "imag part\treal part", "\t"),
                                               (indexed, '"","a_re","a_im"', ",")]], COLUMN)
        self.all_read(["re im\n2 0\n0 2\n", "re,im\n2,0\n0,2\n"], [2, 2j])
        self.all_read(["2 0\n0 2\n"], [2, 0])
        self.all_read(["2,0\n-1,5\n0,25\n"], [2, -1.5, 0.25], "'re,im'")
        self.all_refused(*((x, "'re im'") for x in ["2 0\n-1 0.5\n", "2 0\n-1 1\n0.5 2\n", "0 0\n1 1.5\n3 0.5\n",
                                                    "mean,sd\n2.5,0\n1.5,0.5\n1,1\n"]),
                         ("k re im\n0 2 0\n2 1 1\n", "column 1"), ("re im\n2 1\n1 1\n", "not real"))

    def test_parts_keep_their_digits(self):
        same = self.exact("band:0.6,-0.4+1/3i,0.1-0.7i", 4)
        for content in ["re im\n0.6 0\n-0.4 1/3\n0.1 -0.7\n", "{0.6, -0.4 + I/3, 0.1 - 0.7 I}"]:
            self.assertEqual(self.exact(self.symbol(content), 4), same)
        self.assertEqual(self.eig(self.symbol("re im\n0.6 0\n-0.4 0\n0.1 0\n"), 10**12, "--index", 1),
                         self.eig("band:0.6,-0.4,0.1", 10**12, "--index", 1))

    def test_lags_after_the_values(self):
        self.all_read(["acf,lag\n1,0\n0.5,1\n", ",acf,lag\n0,1,0\n1,0.5,1\n", "lag,acf\n0,1\n1,0.5\n",
                       '"acf" "lag"\n"1" 1 0\n"2" 0.5 1\n', "# value lag\n1 0\n0.5 1\n"], [1, 0.5])
        self.all_read(["3 1\n0.5 2\n0.25 3\n"], [3, 0.5, 0.25], "last column is taken as an index")
        self.all_refused(("acf,lag\n,0\n0.5,1\n0.25,2\n", "missing"))

    def test_narrow_types(self):
        for kind in ["<f2", ">f2", ">f4", "?"]:
            column = np.array([1, 0, 2**-20, -0.333]).astype(kind)
            self.all_read([saved(np.save, column)], column.astype("f8"))
        self.all_refused((saved(np.save, np.array([1, np.inf], "f2")), "infinity"))

    def test_matlab_of_every_version(self):
        for x in [COLUMN, MATRIX, scipy.sparse.csc_matrix(MATRIX)]:
            old = saved(scipy.io.savemat, {"c": x}, format="4")
            self.all_read([old], COLUMN)
            self.all_refused((old[:-8], "cut off"))
        path, scratch = SOURCE / "tests/data/samples/version73.mat", self.folder()
        for name in ["column", "sparse"]:
            self.reads(f"file:{path}:{name}", MATRIX, env={"TMPDIR": str(scratch)})
        with open(path, "rb") as stream:
            self.reads("file:-:column", MATRIX, stdin=stream, env={"TMPDIR": str(scratch)})
        self.assertEqual(list(scratch.iterdir()), [])
        self.all_refused((path.read_bytes()[:1500], "cut off"))

    def test_arrays_of_blocks(self):
        blocks = np.array([[[4, 1], [1, 3]], [[0, 2], [-1, 1]], [[0, 1], [0, 0]]])
        for stack in [blocks, blocks[:2]]:
            same = self.eig(self.symbol(saved(np.save, stack)), 8)
            for array in [stack, np.moveaxis(stack, 0, 2)]:
                for content in [saved(scipy.io.savemat, {"c": array}), octave_array("int32 matrix", array),
                                octave_array("complex matrix", array + 0j), str(stack)]:
                    self.assertEqual(self.eig(self.symbol(content), 8), same)
        cube = np.array([[[4, 1], [1, 3]], [[1, 2], [0, 1]]])
        self.all_refused((saved(scipy.io.savemat, {"c": cube}), "append a block of zeros"),
                         (saved(scipy.io.savemat, {"c": np.ones((2, 3, 4))}), "(s, s, blocks)"))

    def test_sparse_archives(self):
        column = [*COLUMN, 0, 0, 0]
        matrix = scipy.sparse.coo_matrix(scipy.linalg.toeplitz(column))
        self.all_read([saved(scipy.sparse.save_npz, x) for x in [
            *map(matrix.asformat, ["csr", "csc", "coo", "dia"]), matrix.tobsr((2, 3))]], column)
        twice = scipy.sparse.coo_matrix(([1, 1, -1, -1, 2], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1])))
        self.all_read([saved(scipy.sparse.save_npz, twice)], [2, -1])
        self.all_refused((saved(np.savez, format="csr", shape=[2, 2], data=[1], indices=[0], indptr=[0, 1, 5]), "fit"),
                         (saved(np.savez, format="coo", shape=[2, 2], data=[1], row=[-1], col=[0]), "outside"))

    def test_names_in_archives(self):
        symbol = self.symbol(saved(np.savez, **{"data": COLUMN, "format": "csr", "run.1/a:b": COLUMN}), "a.npz")
        for name in ["data", "run.1/a:b"]:
            self.reads(f"{symbol}:{name}", MATRIX)
        self.refuses("name one", "eig", "--symbol", symbol)
        self.reads(self.symbol(str(COLUMN), "a.npz:b.txt"), MATRIX)
        self.reads(self.symbol(octave("scalar", "1", "x") + octave_array("complex matrix", MATRIX)) + ":c", MATRIX)

    def test_the_types_of_octave(self):
        sizes = "# rows: 2\n# columns: 2\n"
        for kind, body, column in [
                ("double_range", "# base, limit, increment\n0.5 0.79999999999999993 0.1", [0.5, 0.6, 0.7, 0.8]),
                ("range", "# base, limit, increment\n5 0.4 -2", [5, 3, 1]),
                ("diagonal matrix", sizes + "3\n3", [3, 0]),
                ("complex diagonal matrix", sizes + "(3,0)\n(3,0)", [3, 0]),
                ("permutation matrix", "# size: 2\n# orient: c\n2\n1", [0, 1]),
                ("sparse bool matrix", "# nnz: 2\n" + sizes + "1 1 1\n2 2 1", [1, 0]),
                ("sparse complex matrix", "# nnz: 2\n" + sizes + "2 1 (-0,-1)\n1 2 (0,1)", [0, -1j]),
                ("int8 scalar", "3", [3]), ("complex scalar", "(3,0)", [3]),
                ("uint8 matrix", "# ndims: 2\n 1 2\n  3\n  1", [3, 1])]:
            self.all_read([octave(kind, body), octave(kind, body).replace("\n", "\r\n")], column)
        self.all_refused((octave("sparse matrix", "# nnz: 2\n" + sizes + "1 1 1"), "missing"),
                         (octave("int8 matrix", "# ndims: 2\n 1 2\n  3"), "calls for 2"),
                         (octave("string", "# elements: 1\n# length: 3\n2 1"), "not an array"))


if __name__ == "__main__":
    unittest.main()
