"""The command line: help, tables, records and mistakes."""

import json
import os
import pty
import shutil
import struct
import subprocess
import unittest

from driver import BUILD, NASBENCH, DriverTest, nasbench, read_csv

SMALL = ["--symbol", "fl:2", "--n", "32,64"]


class Usage(DriverTest):
    def test_every_command_has_help(self):
        self.assertIn("Commands:", self.succeeds("--help").stdout)
        for command in "run eig list paper report speed new check cache".split():
            self.assertIn(f"Usage: nasbench {command}", self.succeeds(command, "--help").stdout)

    def test_mistakes_exit_2_with_one_line(self):
        for cause, arguments in [
                ("the symbols are ar1, arma, band", "--symbol nope --n 5"),
                ("the methods are cmd, DC, EDGE, exact, LAPACK", "--symbol fl:2 --n 5 --methods nope"),
                ("0 < RHO < 1", "--symbol kms:1.5 --n 5"), ("whole number", "--symbol fl:0 --n 5"),
                ("whole number", "--symbol fl:x --n 5"), ("at least 1", "--symbol fl:2 --n 0"),
                ("backwards", "--symbol fl:2 --n 4096..256"),
                ("too large", "--symbol fl:2 --n 99999999999999999999"),
                ("alpha=5", "--symbol fl:2 --n 5 --levels 6"),
                ("alpha=3", "eig --symbol fl:2 --n 5 --method NAS:alpha=3 --level 4"),
                ("grid size", "--symbol fl:2 --n 5 --methods NAS:nodes=101"),
                ("unknown parameter", "--symbol fl:2 --n 5 --methods NAS:nods=3"),
                ("outside 1..5", "eig --symbol fl:2 --n 5 --index 6"),
                ("outside 1..5", "--symbol fl:2 --n 5 --index 6"),
                ("--window", "--symbol fl:2 --n 5 --window 2"), ("--n is missing", "--symbol fl:2"),
                ("needs a value", "--symbol --n 5"), ("no option --meth", "--meth NAS"),
                ("unknown command", "eigs"), ("--threads", "list --threads 0"),
                ("stationary", "eig --symbol arma:ar=0.5,0.5 --n 5"),
                ("entry 2", "eig --symbol band:1,x --n 5"), ("one size", "eig --symbol fl:2 --n 5,6"),
                ("years", "--symbol fl:2 --n 1e8"), ("days", "--symbol fl:2 --n 1e12 --reference PHASE"),
                ("largest that does", "--symbol frac:1.5 --n 1e6"),
                ("limit of", "--symbol fl:2 --n 1..1e9:1")]:
            self.refuses(cause, *arguments.split())

    def test_the_table_says_how_it_was_measured(self):
        table = self.succeeds(*SMALL, "--window", 0.5, "--precision", "double").stdout
        for text in ["Reference: exact", "Precision: double", "j <= 0.5 n", "(n+1)^4 error", "order"]:
            self.assertIn(text, table)

    def test_records_match_errors_computed_here(self):
        arguments = ["--symbol", "FL:2", "--n", "32,64", "--methods", "sl,lapack", "--levels", 2,
                     "--window", 0.5]
        rows = self.records(*arguments)
        self.assertEqual([(r["method"], r["k"]) for r in rows], [("SL", "2")] * 2 + [("LAPACK", "")] * 2)
        exact = self.exact("fl:2", 64)[:32]
        found = self.eig("fl:2", 64, "--method", "SL", "--level", 2, "--precision", "quad")
        errors = [abs(a - b) for a, b in zip(found, exact)]
        self.assertEqual(int(rows[1]["j_max"]), errors.index(max(errors)) + 1)
        self.assert_close([rows[1][key] for key in ("max_abs_error", "normalized_error", "max_rel_error")],
                          [max(errors), max(errors) * 65**2, max(e / x for e, x in zip(errors, exact))], 1e-9)
        self.assert_close([rows[1]["order"]], [2], 0.02)
        stored = json.loads(self.succeeds(*arguments, "--format", "json").stdout)["records"]
        self.assertIsNone(stored[2]["k"])
        self.assert_close([stored[1]["max_abs_error"]], [max(errors)], 1e-15)

    def test_a_streamed_reference_gives_the_same_errors(self):
        common = ["--symbol", "fl:2", "--methods", "SL", "--levels", 1, "--reference", "PHASE", "--n", "5e6"]
        [streamed] = self.records(*common, "--precision", "double")
        [kept] = self.records(*common, "--index", streamed["j_max"])
        self.assert_close([streamed["max_abs_error"]], [kept["max_abs_error"]], absolute=2e-14)
        self.assert_close([streamed["normalized_error"]], ["4.2232"], 1e-4)

    def test_what_the_reference_cannot_resolve_is_flagged(self):
        done = self.succeeds("--symbol", "fl:16", "--methods", "PHASE", "--n", 500, "--format", "csv")
        self.assertEqual(read_csv(done.stdout)[0]["max_rel_error"], "")
        self.assertIn("cannot resolve", done.stderr)
        self.assertIn("within the reference's own", done.stderr)

    def test_a_method_is_charged_for_solves_that_it_shared(self):
        # The cache reports each solve's stored time, so the charge can be known exactly.
        env = {"XDG_CACHE_HOME": str(self.folder())}
        rows = self.records("--symbol", "frac:1.5", "--methods", "NAS,MNA", "--n", 9, "--levels", 1, env=env)
        entries = list(os.scandir(env["XDG_CACHE_HOME"] + "/nasbench"))
        solves = 0
        for entry in entries:
            with open(entry, "rb") as file:
                solves += struct.unpack("d", file.read(24)[16:])[0]
        self.assertEqual(len(entries), 3)
        for row in rows:
            self.assertGreaterEqual(float(row["setup_seconds"]), solves)

    def test_deleting_a_plugin_removes_only_that_plugin(self):
        prefix = self.folder()
        shutil.copytree(BUILD / "lib/nasbench", prefix / "lib/nasbench")
        (prefix / "bin").mkdir()
        program = shutil.copy(NASBENCH, prefix / "bin")
        (prefix / "lib/nasbench/nas.so").unlink()
        without = subprocess.run([program, *SMALL, "--methods", "NAS"], capture_output=True, text=True)
        self.assertIn("the methods are cmd, DC, EDGE, exact, LAPACK, MNA, NA, PHASE, script, SL", without.stderr)
        self.assertEqual(subprocess.run([program, *SMALL, "--methods", "MNA,NA"], capture_output=True).returncode, 0)

    def test_progress_shows_on_a_terminal_only(self):
        self.assertEqual(nasbench(*SMALL).stderr, "")
        ours, theirs = pty.openpty()
        subprocess.run([NASBENCH, "--symbol", "fl:2", "--n", "9", "--methods", "PHASE"], stderr=theirs,
                       stdout=subprocess.DEVNULL, env={**os.environ, "TERM": "xterm"}, check=True)
        self.assertIn(b"PHASE, n = 9", os.read(ours, 4096))

    def test_speed_sets_methods_beside_lapack_and_a_fill(self):
        out = self.folder()
        rows = read_csv(self.succeeds("speed", "--symbol", "fl:2", "--n", "1000,1e6", "--methods", "PHASE",
                                      "--format", "csv", "--out", out).stdout)
        self.assertEqual([(r["method"], r["status"]) for r in rows],
                         [("PHASE", "ok"), ("PHASE", "ok"), ("LAPACK", "ok"), ("LAPACK", "skipped")])
        self.assert_close([rows[1]["eval_over_fill"]],
                          [float(rows[1]["eval_seconds"]) / float(rows[1]["fill_seconds"])], 1e-8)
        self.assertTrue((out / "fl-2-time-against-n.png").exists())


if __name__ == "__main__":
    unittest.main()
