"""What eig writes, and what it says of it."""

import resource
import subprocess
import unittest

import numpy as np

from driver import NASBENCH, DriverTest, nasbench, read_csv

HUGE = [NASBENCH, "eig", "--symbol", "fl:2", "--n", "1e12", "--quiet"]


class Eig(DriverTest):
    def test_all_formats_hold_the_same_doubles(self):
        folder = self.folder()
        arguments = ["eig", "--symbol", "fl:2", "--n", "1e15", "--index", "1..140000,n"]
        printed = [float(x) for x in self.succeeds(*arguments).stdout.split()]
        for name in ["x.npy", "x.txt", "x.csv"]:
            self.assertEqual(self.succeeds(*arguments, "--output", folder / name).stdout, "")
        self.assertEqual(np.load(folder / "x.npy").tolist(), printed)
        self.assertEqual(np.loadtxt(folder / "x.txt").tolist(), printed)
        rows = read_csv((folder / "x.csv").read_text())
        self.assertEqual([float(row["lambda"]) for row in rows], printed)
        self.assertEqual([int(row["j"]) for row in rows], [*range(1, 140001), 10**15])

    def test_the_thread_count_changes_nothing(self):
        for problem in [["kms:0.5", "--method", "NAS:n1=40", "--n", "50000"],
                        ["expr:t^2", "--n", "700", "--method", "exact", "--precision", "quad"],
                        ["band:1,1,1", "--n", "700", "--precision", "quad"]]:
            outputs = {self.succeeds("eig", "--no-cache", "--threads", threads, "--symbol", *problem).stdout
                       for threads in (1, 2, 5)}
            self.assertEqual(len(outputs), 1, problem)

    def test_one_line_names_the_choice(self):
        for problem, expected in [
                ("fl:3 --n 1e12 --index 1,n", "method PHASE, to full accuracy"),
                ("frac:1.5 --n 300", "method exact, to full accuracy"),
                ("frac:-0.95 --n 1e5 --index n", "method EDGE, to full accuracy"),
                ("lag:sinc(k/2) --n 5e4 --index n", "warning: method EDGE, short of full accuracy: estimated"),
                ("frac:-0.95 --n 1e9 --index n", "warning: method PHASE, short of full accuracy: estimated"),
                ("fl:3 --n 500 --method LAPACK", "warning: method LAPACK, short of full accuracy"),
                ("fl:2 --n 50 --method SL", "warning: method SL at level 4 gives approximations")]:
            [line] = self.succeeds("eig", "--symbol", *problem.split()).stderr.splitlines()
            self.assertIn(expected, line)
        self.refuses("not monotone", "eig", "--symbol", "expr:abs(sin(t))", "--n", "1e9")

    def test_quiet_keeps_warnings(self):
        self.assertEqual(self.succeeds("eig", "--symbol", "fl:2", "--n", 5, "--quiet").stderr, "")
        self.assertIn("warning", self.succeeds("eig", "--symbol", "fl:2", "--n", 5, "--quiet", "--method", "SL").stderr)

    def test_a_value_that_a_double_cannot_hold_is_an_error(self):
        done = nasbench("eig", "--symbol", "fl:16", "--n", "1e12", "--index", 1)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("quad", done.stderr)

    def test_a_closed_pipe_ends_it_quietly(self):
        with subprocess.Popen(HUGE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            self.assert_close([process.stdout.readline().decode().strip()], ["5.005639017e-46"], 1e-9)
            process.stdout.close()
            self.assertEqual((process.wait(60), process.stderr.read()), (0, b""))

    def test_a_full_disk_is_an_error(self):
        for command in [HUGE, [NASBENCH, "list"], [NASBENCH, "--symbol", "fl:1", "--n", "5", "--methods", "SL"]]:
            with open("/dev/full", "w") as full:
                done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, timeout=60)
            self.assertEqual(done.returncode, 1)
            self.assertIn("No space left", done.stderr)

    def test_a_failed_write_keeps_the_old_file(self):
        path = self.folder() / "x.npy"
        path.write_text("old")
        small_disk = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**5, 10**5))
        for n, limit in [("1e5", small_disk), ("1e15", None)]:
            done = nasbench("eig", "--symbol", "fl:2", "--n", n, "--output", path, preexec_fn=limit)
            self.assertEqual(done.returncode, 1, done.stderr)
            self.assertEqual((path.read_text(), list(path.parent.iterdir())), ("old", [path]))

    def test_outputs_that_are_refused(self):
        self.refuses(".npy, .csv or .txt", "eig", "--symbol", "fl:2", "--n", 5, "--output", "x.mat")
        self.refuses("binary128", "eig", "--symbol", "fl:2", "--n", 5, "--output", "x.npy", "--precision", "quad")


if __name__ == "__main__":
    unittest.main()
