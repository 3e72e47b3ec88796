"""file: reads a column as people save it, or names the line and the cause."""

import io
import unittest

import numpy as np

from driver import DriverTest
from truth import eigenvalues

COLUMN = [2.5, -1.25, 0.125]
MATRIX = np.array([[COLUMN[abs(i - k)] for k in range(3)] for i in range(3)])


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


SAME = [
    "2.5\n-1.25\n0.125", "2.5,-1.25,0.125\n", "2.5; -1.25; 0.125", "2.5\t-1.25\t0.125\r\n",
    "  2.5   -1.25 .125\n\n", "2.5\r-1.25\r0.125\r", "5/2 -5/4 1/8", "2.5,,\n-1.25,,\n0.125,,\n,,\n",
    "   2.5000000e+00  -1.2500000e+00   1.2500000e-01\n", "2.5D0\n-1.25d+00\n1.25D-1\n",
    "# Created by Octave\n# name: c\n# type: matrix\n# rows: 1\n# columns: 3\n 2.5 -1.25 0.125\n\n\n",
    '"","x"\n"1",2.5\n"2",-1.25\n"3",0.125\n', '"";"x"\n"1";2,5\n"2";-1,25\n"3";0,125\n',
    '"","V1","V2","V3"\n"1",2.5,-1.25,0.125\n', '"","lag","x"\n"1",0,2.5\n"2",1,-1.25\n"3",2,0.125\n',
    '"","V1","V2","V3"\n"1",2.5,-1.25,0.125\n"2",-1.25,2.5,-1.25\n"3",0.125,-1.25,2.5\n',
    ",0\n0,2.5\n1,-1.25\n2,0.125\n", ",0,1,2\n0,2.5,-1.25,0.125\n", "0 1 2\n2.5 -1.25 0.125\n",
    "{2.5, -1.25, 1.25*^-1}", "2.5`20.\n-1.25`\n1.25`15.9*^-1\n", "[2.5, -1.25,\n 0.125]",
    "c = [2.5; -1.25; 0.125];", "array([ 2.5  , -1.25 ,  0.125])", "[ 2.5 -1.25\n  0.125]",
    "c(2.5, -1.25, 0.125)", "(2.5, -1.25, 0.125)", "[1]  2.5 -1.25\n[3]  0.125\n", str(MATRIX),
    "[2.5,-1.25,0.125;-1.25,2.5,-1.25;0.125,-1.25,2.5]", "{{2.5}, {-1.25}, {0.125}}",
    "My stencil, order 4th\n\nk  a_k\n-------\n0  2.5 # centre\n1 -1.25 % next\n// more\n2 0.125\n",
    "2.5\n\u22121.25\n0.125\n", "2,5\n-1,25\n0,125\n", "2,5;-1,25;0,125", "2,5 -1,25 0,125",
    'k,value\n0,"2,5"\n1,"-1,25"\n2,"0,125"\n', "\ufeff2.5\r\n-1.25\r\n0.125\r\n",
    *("\u03c1\n2.5\n-1.25\n0.125\n".encode(code) for code in ["utf-16", "utf-32"]),
    *("2.5\n-1.25\n0.125\n".encode(code) for code in ["utf-16-le", "utf-16-be"]),
    "Gr\u00f6\u00dfe\n2.5\n-1.25\n0.125\n".encode("cp1252"),
    saved(np.savetxt, COLUMN, header="a"), saved(np.savetxt, MATRIX, delimiter=","),
    *(saved(np.save, np.array(COLUMN, dtype=kind)) for kind in ["<f8", ">f8", "f4", np.longdouble]),
    saved(np.save, MATRIX), saved(np.save, np.asfortranarray(np.c_[range(3), COLUMN])),
]

REFUSED = [
    ("", "empty"), ("# only\nwords\n", "empty"), ("2\nnan\n", "line 2: 'nan'"), ("Inf\n1\n", "line 1: 'Inf'"),
    ("NA\n1\n", "line 1"), ("2\n#N/A\n1\n", "line 2"), ("O.5\n1\n", "line 1"), ("2\n1O\n", "line 2"),
    ("2\n5%\n", "line 2"), ("2,,1", "line 1: a value is missing"), ("2\t\t1", "missing"), (",2,1", "missing"),
    ("2\n1 3\n", "line 2: it has 2 numbers"), ("2 1\n3 2\n", "line 2: the matrix is not symmetric"),
    ("0 2.5\n1 1.5\n3 0.5\n", "line 3"), ("2,1\n", "ambiguous"), ("0,5\n1,25\n2,3\n", "ambiguous"),
    ("1,234\n567\n", "line 1: ambiguous"), ("2,5\n1.5\n", "line"), ("[2, 1", "inside a bracket"),
    ("[2, 1, ..., 0]", "'...'"), ("2\n(1.5)\n", "line 2"), ("1+2k\n", "line 1"), ("1e9999\n", "line 1"),
    ("1\u00a0234\n", "line 1"), ("\uff12\n1\n", "line 1"), (b"PK\x03\x04\x14\x00\x00", "binary"),
    ("# name: a\n1\n# name: b\n2\n", "line 3"),
    (saved(np.save, np.array([1j])), "not real"), (saved(np.save, np.array([np.nan])), "NaN"),
    (saved(np.save, np.zeros((2, 2, 3))), "dimensions"), (saved(np.save, np.zeros(0)), "empty"),
    (saved(np.save, MATRIX)[:-1], "bytes of data"),
]


class Files(DriverTest):
    def symbol(self, content):
        path = self.folder() / "column: a, b.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return f"file:{path}"

    def test_every_spelling_gives_the_same_matrix(self):
        expected = eigenvalues(COLUMN, 4)
        for content in SAME:
            with self.subTest(content=content):
                self.assert_close(self.exact(self.symbol(content), 4), expected, 1e-28)

    def test_what_is_refused(self):
        for content, cause in REFUSED:
            with self.subTest(content=content):
                self.refuses(cause, "eig", "--symbol", self.symbol(content), "--n", 4)

    def test_integer_arrays(self):
        for kind in ["i1", ">i2", "i8"]:
            symbol = self.symbol(saved(np.save, np.array([6, -4, 1], dtype=kind)))
            self.assertEqual(self.eig(symbol, 5), self.eig("fl:2", 5))

    def test_doubtful_lines_get_a_warning(self):
        for content in ["about 2.5\n1\n", "0\n2.5\n1.0\n", "0,\n1,\n2,\n"]:
            self.assertIn("warning: file:", self.succeeds("eig", "--symbol", self.symbol(content), "--n", 3).stderr)

    def test_standard_input_reaches_every_worker(self):
        rows = self.records("--symbol", "file:-", "--methods", "SL,LAPACK", "--n", 20, input="6 -4 1")
        same = self.records("--symbol", "fl:2", "--methods", "SL,LAPACK", "--n", 20)
        self.assertEqual([r["max_abs_error"] for r in rows], [r["max_abs_error"] for r in same])

    def test_a_column_that_is_cut_off_is_the_matrix_that_it_is(self):
        column = [repr(0.9**k) for k in range(12)]
        for n in [5, 30]:
            self.assert_close(self.eig(self.symbol("\n".join(column)), n), eigenvalues(column, n), 1e-15)

    def test_paths_that_cannot_be_read(self):
        for path, cause in [("nowhere", "No such file"), (self.folder(), "directory"), ("/dev/zero", "limit of 128 MiB")]:
            self.refuses(cause, "eig", "--symbol", f"file:{path}", "--n", 4)


if __name__ == "__main__":
    unittest.main()
