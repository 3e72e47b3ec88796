"""Other spellings, near misses, and what a terminal shows."""

import os
import pty
import re
import subprocess
import unittest

from driver import NASBENCH, DriverTest


class Typing(DriverTest):
    def test_run_and_eig_take_each_others_spelling(self):
        folder = self.folder()
        for usual, others in [
                ("run --n 9 --methods SL --levels 2", ["run -n 9 --method SL --level 2", "--method=SL -n=9 --k 2"]),
                ("eig --n 9 --method SL --level 2", ["eig -n 9 --methods SL --levels 2", "eig -n 9 --method SL -k 2"])]:
            expected = self.succeeds("--symbol", "fl:2", *usual.split()).stdout
            for other in others:
                self.assertEqual(self.succeeds("--symbol", "fl:2", *other.split()).stdout, expected)
        self.succeeds("eig", "--symbol", "band:3", "--n", 1, "--out", folder / "x.txt")
        self.assertEqual((folder / "x.txt").read_text(), "3\n")
        table = self.succeeds("--symbol", "fl:2", "--n", 9, "--methods", "SL", "--output", folder / "run").stdout
        self.assertEqual(self.succeeds("report", folder / "run").stdout, table)
        self.assertEqual(self.succeeds("help").stdout, self.succeeds("--help").stdout)
        self.assertEqual(self.succeeds("help", "eig").stdout, self.succeeds("eig", "--help").stdout)

    def test_each_mistake_gets_its_real_cause(self):
        for cause, arguments in [
                ("did you mean eig?", "eigs"), ("did you mean --symbol?", "--symbl fl:2"),
                ("did you mean --methods?", "-methods NAS"), ("did you mean kms?", "--symbol ksm:0.5 --n 5"),
                ("did you mean PHASE?", "--symbol fl:2 --n 5 --methods phaze"),
                ("did you mean nodes?", "--symbol fl:2 --n 5 --methods NAS:nods=3"),
                ("did you mean file:/etc/passwd?", "--symbol /etc/passwd --n 5"),
                ("its own --symbol", "--symbol fl:2,fl:3 --n 5"), ("its own --symbol", "--symbol fl:2 fl:3 --n 5"),
                ("--methods NAS,MNA", "--symbol fl:2 --n 5 --methods NAS MNA"), ("--n 5,6", "--symbol fl:2 --n 5 6"),
                ("a space splits", "eig --symbol band:2, -1 --n 5"), ("a space splits", "--symbol band:2 1 --n 5"),
                ("several methods", "eig --symbol fl:2 --n 5 --methods NAS,MNA"),
                ("thousands", "--symbol fl:2 --n 1,024"), ("without commas", "eig --symbol fl:2 --n 1,024"),
                ("thousands", "eig --symbol fl:2 --n 2000 --index 1,024"),
                ("--format", "--symbol fl:2 --n 5 --output x.csv"), ("--n is missing", "eig --symbol fl:2")]:
            self.refuses(cause, *arguments.split())

    def test_a_list_that_looks_like_one_number_gets_a_warning(self):
        for sizes, warns in [("16,384", True), ("262,144", True), ("64,128", False), ("100,200,400", False)]:
            done = self.succeeds("--symbol", "fl:1", "--methods", "SL", "--levels", 1, "--n", sizes)
            self.assertEqual("leave out the commas" in done.stderr, warns, sizes)

    def test_kms_points_to_ar1(self):
        self.assertIn("use ar1", self.succeeds("eig", "--symbol", "kms:0.5", "--n", 3).stderr)
        self.assertRegex(self.succeeds("list").stdout, r"kms:RHO[^:]*see ar1")

    def test_all_fits_eighty_columns(self):
        for arguments in ["--symbol fl:2 --n 16..256", "--symbol fl:2 --n 10..120:10 --methods NAS:n1=20:alpha=4,PHASE",
                          "speed --symbol fl:2 --n 100,1e6 --methods PHASE", "list", "help", "help run", "help eig"]:
            self.assertLessEqual(max(map(len, self.succeeds(*arguments.split()).stdout.splitlines())), 80, arguments)

    def test_the_clock_moves_during_a_reference_solve(self):
        ours, theirs = pty.openpty()
        command = [NASBENCH, "--symbol", "frac:1", "--n", "7000", "--methods", "SL", "--no-cache"]
        with subprocess.Popen(command, stderr=theirs, stdout=subprocess.DEVNULL,
                              env={**os.environ, "TERM": "xterm"}) as process:
            os.close(theirs)
            shown, lines = "", set()
            while len(lines) < 2:
                shown += os.read(ours, 4096).decode()
                lines = set(re.findall(r"\[(\d+) s\] reference eigenvalues, n = 7000: \d+%, about [^\r]* left", shown))
            self.assertIsNone(process.poll())
            process.kill()


if __name__ == "__main__":
    unittest.main()
