"""How auto chooses, and --tolerance."""

import shutil
import subprocess
import unittest

from driver import BUILD, NASBENCH
from stated import StatedTest


class Auto(StatedTest):
    def choice(self, problem, *arguments):
        [line] = self.succeeds("eig", "--symbol", *problem.split(), *arguments).stderr.splitlines()
        return line.removeprefix("nasbench: ")

    def test_a_small_matrix_is_solved_and_a_large_one_is_not(self):
        for problem, expected in [("expr:exp(-cos(t)) --n 100", "exact"), ("expr:exp(-cos(t)) --n 3000", "PHASE"),
                                  ("expr:t+1+sign(t-1) --n 1200", "exact"), ("expr:t^2 --n 1500", "exact")]:
            self.assertEqual(self.choice(problem).split(";")[0], f"method {expected}, to full accuracy")

    def test_the_next_method_is_tried_if_the_first_falls_short(self):
        problem = "ar1:0.99999999999999999 --n 30"
        self.assertEqual(self.choice(problem), "method exact, to full accuracy")
        problem = "expr:exp(-16*cos(t)) --n 400"
        self.assertIn("short of full", self.choice(problem, "--method", "exact"))
        self.assertEqual(self.choice(problem), "method PHASE, to full accuracy")

    def test_an_approximation_replaces_exact_only_where_it_is_closer(self):
        self.assertIn("warning: method exact", self.choice("expr:exp(-50*t^2) --n 400"))
        self.assertIn("warning: method PHASE", self.choice("expr:exp(-50*t^2) --n 1100 --index 200"))

    def test_a_tolerance_is_measured_against_the_whole_spectrum(self):
        self.assertRegex(self.choice("frac:1.5 --n 500 --tolerance 1e-12"), "^method DC, within the tolerance")
        self.assertRegex(self.choice("expr:t+abs(t-1)/2 --n 1e6 --index 1 --tolerance 5e-7"), "^method PHASE, within")
        self.assertRegex(self.choice("expr:t+abs(t-1)/2 --n 1e6 --index 1 --tolerance 1e-8"), "^warning: method PHASE")
        self.assertEqual(self.choice("frac:1.5 --n 500 --tolerance 1e-16"), "method exact, to full accuracy")
        self.assert_as_stated(self.exact("frac:1.5", 500), "frac:1.5", 500, "--tolerance", "1e-12")
        self.refuses("--tolerance must be", "eig", "--symbol", "fl:1", "--n", 5, "--tolerance", "-1")

    def test_long_work_first_says_what_a_tolerance_would_save(self):
        problem = ["--symbol", "lag:cos(k^2)", "--n", "8000"]
        with subprocess.Popen([NASBENCH, "eig", *problem, "--no-cache"], stderr=subprocess.PIPE, text=True) as work:
            notice = work.stderr.readline()
            work.kill()
        self.assertRegex(notice, r"take about [\d.]+ s; a tolerance of 1e-13 would bring it down to about")
        self.assertRegex(self.choice("lag:cos(k^2) --n 8000 --tolerance 1e-13"), "^method DC, within")

    def test_an_outside_method_can_make_an_offer(self):
        plugin = ["--plugin-path", BUILD / "tests/plugins/eager"]
        self.assertRegex(self.choice("fl:2 --n 1000 --tolerance 0.01", *plugin), "^method faulty, within")
        self.assertEqual(self.choice("fl:2 --n 1e5", *plugin), "method PHASE, to full accuracy")

    def test_no_method_is_needed_by_name(self):
        prefix = self.folder()
        shutil.copytree(BUILD / "lib/nasbench", prefix / "lib/nasbench", ignore=shutil.ignore_patterns("exact.so"))
        (prefix / "bin").mkdir()
        done = subprocess.run([shutil.copy(NASBENCH, prefix / "bin"), "eig", "--symbol", "expr:sin(t)", "--n", "9"],
                              capture_output=True, text=True)
        self.assertIn("warning: method LAPACK", done.stderr)

    def test_a_symbol_without_enclosures_is_not_vouched_for(self):
        self.assertIn("if the symbol has no feature between its samples",
                      self.choice("faulty --n 9", "--plugin-path", BUILD / "tests/plugins/symbol_bare"))


if __name__ == "__main__":
    unittest.main()
