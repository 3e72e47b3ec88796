"""nasbench --suite, and report on suites. release/test_results checks all built-in methods on it."""

import fcntl
import json
import math
import os
import pty
import struct
import subprocess
import termios
import unittest
from pathlib import Path

from driver import NASBENCH, DriverTest, read_csv, read_tables

RELEASED = Path(__file__).with_name("released_suite.json")


def row(problem, method, digits=None, seconds=1, **more):
    return {"problem": problem, "symbol": "fl:2", "n": 9, "method": method, "digits": digits, "seconds": seconds,
            "status": "skipped" if digits is None else "ok", **more}


def column(table, name):
    return [line[name] for line in table]


class Running(DriverTest):
    def test_digits_are_those_of_run(self):
        folder = self.folder()
        table = self.succeeds("--suite", "--methods", "SL", "--levels", 2, "--out", folder).stdout
        rows = {row["problem"]: row for row in json.loads((folder / "suite.json").read_text())["records"]}
        self.assertEqual(len(rows), 20)
        alone, = self.records("--symbol", "fl:2", "--n", 2000, "--methods", "SL", "--levels", 2)
        largest, = self.eig("fl:2", 2000, "--index", "n")
        beam = rows["beam"]
        self.assertAlmostEqual(beam["digits"], -math.log10(float(alone["max_rel_error"])), places=6)
        self.assertAlmostEqual(beam["digits_of_largest"], -math.log10(float(alone["max_abs_error"]) / largest), 6)
        for field in ["digits", "digits_of_largest"]:
            self.assertRegex(table, rf"\nbeam +\*{math.floor(10 * beam[field]) / 10}\n")
        self.assertRegex(table, r"\ncomplex band +-\n")
        words = " ".join(table.split())
        self.assertRegex(words, "beam The fourth difference [^:]*: fl:2, n = 2000")
        self.assertIn("skipped on complex band; Hermitian column: it does not take complex entries", words)

    def test_problems_are_chosen_by_name(self):
        for names, expected in [("kms,beam, both ends", ["beam, both ends", "KMS"]),
                                ("beam,beam,both-ends,beam", ["beam", "beam, both ends"]),
                                ("ARMA(2,1), Laplacian", ["Laplacian", "ARMA(2,1)"])]:
            text = self.succeeds("--suite", "--methods", "TRIP", "--problems", names, "--format", "csv").stdout
            self.assertEqual(column(read_csv(text), "problem"), expected)
        self.assertEqual(text.splitlines()[0],
                         "problem,symbol,precond,n,index,method,k,status,digits,seconds,reason,digits_of_largest")

    def test_what_it_refuses(self):
        self.refuses("takes no --symbol", "--suite", "--symbol", "fl:2")
        self.refuses("unknown method", "--suite", "--methods", "QR")
        self.refuses("unknown problem 'baem' (did you mean beam?)", "--suite", "--problems", "KMS,baem")
        self.refuses("Hermitian column; dense pencil, top 5\n", "--suite", "--problems", "fractional" * 9)
        self.refuses("unknown problem ''", "--suite", "--problems", ",")
        self.refuses("add --suite", "--problems", "beam")

    def test_a_long_label_leaves_the_sizes_in_one_block(self):
        label = "SL:name=" + "long" * 10
        text = self.succeeds("--methods", label, "--symbol", "fl:2", "--n", "16..64", "--levels", 1).stdout
        self.assertRegex(text, r"n = +16 +32 +64\n")
        self.assertIn("longlonglo... [1] is " + "long" * 10, text)


class Reporting(DriverTest):
    def stored(self, *records, **changes):
        path = self.folder() / "suite.json"
        path.write_text(json.dumps({**json.loads(RELEASED.read_text()), "records": records, **changes}))
        return path

    def report(self, *paths):
        self.out = self.folder()
        self.warnings = self.succeeds("report", *paths, "--out", self.out).stderr
        return read_tables((self.out / "tables.md").read_text())

    def test_a_method_joins_a_released_suite(self):
        mine = self.folder()
        self.succeeds("--suite", "--methods", "SL:name=Mine", "--problems", "beam,Laplacian", "--out", mine)
        tables = self.report(mine, RELEASED)
        self.assertEqual(column(tables["Digits"], "problem"), ["Laplacian", "beam", "KMS", "complex band"])
        self.assertEqual(column(tables["Digits"], "NAS"), ["", "1.8", "10.3", "-"])
        self.assertEqual(column(tables["Digits"], "Mine")[1:], ["1.8", "", ""])
        self.assertEqual(column(tables["Digits of the largest eigenvalue"], "NAS"), ["", "?", "?", "-"])
        self.assertEqual({line["method"]: line["solves"] for line in tables["Ranking"]},
                         {"TRIP": "3 of 3", "LAPACK": "3 of 3", "NAS": "2 of 3", "Mine": "2 of 2"})
        page = (self.out / "index.html").read_text()
        self.assertLess(page.index("<img"), page.index("<table"))
        self.assertIn(">Mine<", (self.out / "suite.svg").read_text())
        self.assertNotIn("Digits of the largest", self.succeeds("report", RELEASED).stdout)

    def test_the_ranking_follows_its_rule(self):
        tables = self.report(self.stored(
            row("a", "narrow", 15.1, 1), row("a", "slow", 17, 2), row("a", "rough", 3, 0.1),
            row("b", "narrow"), row("b", "slow", 16), row("b", "rough", status="failed", reason="it crashed"),
            row("c", "narrow"), row("c", "slow", 1.9, 1, digits_of_largest=8),
            row("c", "rough", 1.1, 2, digits_of_largest=9)))
        self.assertEqual([(line["method"], line["score"], line["wins"]) for line in tables["Ranking"]],
                         [("narrow", "100%", "1"), ("slow", "50%", "1"), ("rough", "33%", "1")])
        self.assertEqual(list(tables["Digits"][0].values()), ["a", "**15.1**", "**17.0**", "3.0"])
        self.assertEqual(list(tables["Time"][0].values()), ["a", "**1000**", "2000", "100"])
        self.assertIn({"method": "rough", "reason": "failed on b: it crashed"}, tables["Why a method has no result"])
        self.assertIn(r"a & \textbf{1000} & 2000", (self.out / "tables.tex").read_text())
        self.assertIn('<td class="best">1000</td><td>2000', (self.out / "index.html").read_text())

    def test_a_figure_that_was_not_stored_decides_nothing(self):
        tables = self.report(self.stored(row("a", "old", 5, 1), row("a", "new", 5, 2, digits_of_largest=9)))
        self.assertEqual(column(tables["Ranking"], "method"), ["old", "new"])

    def test_duplicates_levels_and_machines(self):
        tables = self.report(self.stored(row("a", "M", 3, k=1), row("a", "M", 5, k=2)),
                             self.stored(row("a", "M", 4, k=1), cpu="another"))
        self.assertEqual(tables["Digits"], [{"problem": "a", "M, k = 2": "**5.0**", "M, k = 1": "4.0"}])
        for warning in ["1 result was given again", "differ in processor"]:
            self.assertIn(warning, self.warnings)
            self.assertIn(warning, (self.out / "index.html").read_text())

    def test_suites_and_runs_share_a_report(self):
        run = self.folder() / "results.json"
        run.write_text(self.succeeds("--symbol", "fl:2", "--n", 9, "--methods", "SL", "--format", "json").stdout)
        titles = list(self.report(run, RELEASED))
        self.assertEqual((titles[0], titles[-2]), ("Ranking", "Errors for fl:2"))
        self.assertRegex(self.succeeds("report", run, RELEASED).stdout, "(?s)^Ranking.*\nErrors for fl:2")

    def test_what_it_refuses(self):
        for cause, path in [("same --precision", self.stored(row("a", "M", 3), settings={"precision": "quad"})),
                            ("'beam' differs", self.stored(row("beam", "M", 3))),
                            ('record 2: it lacks "problem"', self.stored(row("a", "M"), row("", "M"))),
                            ('no valid "seconds"', self.stored(row("a", "M", 3, None))),
                            ("negative", self.stored(row("a", "M", -3))),
                            ('no "records"', self.stored()),
                            ("upgrade", self.stored(row("a", "M"), format_version=99)),
                            ("no results.json or suite.json", self.folder())]:
            self.refuses(cause, "report", RELEASED, path)

    def test_a_suite_without_a_result_is_drawn(self):
        tables = self.report(self.stored(row("a", "M"), row("b", "M", status="timeout")))
        self.assertEqual(column(tables["Time"], "M"), ["-", "timeout"])
        self.assertIn(">timeout<", (self.out / "suite.svg").read_text())

    def test_names_stay_text(self):
        name = "a'`b`\"<i>_$"
        self.report(self.stored(row(name, name, 3)))
        self.assertIn("`b`", (self.out / "suite.svg").read_text())
        self.assertNotIn("<i>_", (self.out / "index.html").read_text())

    def test_tables_use_the_whole_terminal(self):
        path = self.stored(*(row("a", f"method{i:02}", 3) for i in range(12)))
        heading = "method00 +method01.* method11"
        self.assertNotRegex(self.succeeds("report", path, env={"COLUMNS": "80"}).stdout, heading)
        self.assertRegex(self.succeeds("report", path, env={"COLUMNS": "130"}).stdout, heading)
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 40, 130, 0, 0))
        subprocess.run([NASBENCH, "report", path], stdout=terminal, env={**os.environ, "COLUMNS": ""}, check=True)
        os.close(terminal)
        with open(reader, "rb", closefd=False) as screen:
            lines = (line.decode() for line in screen)
            self.assertRegex(next(line for line in lines if line.startswith("problem ")), heading)


if __name__ == "__main__":
    unittest.main()
