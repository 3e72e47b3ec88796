"""compare with the caller's own functions."""

import os
import signal
import unittest
from typing import Any

import nasbench
import numpy as np
from driver import DriverTest


def sampled(problem: nasbench.Problem, n: int, level: int) -> Any:
    return np.sort(problem.f(np.pi * np.arange(1, n + 1) / (n + 1)))


class Functions(DriverTest):
    def test_closures_beside_built_in_methods(self) -> None:
        shift, out = 0.25, self.folder() / "report"
        methods = {"Mine, it's new": lambda problem, n, level: problem.eigenvalues(n) + shift * level,
                   "Sampled": sampled, "Theirs": "SL"}
        rows = nasbench.compare(["fl:2", "kms:0.5"], 20, methods, [1, 2], out=out)
        self.assertEqual([row["method"] for row in rows], [name for name in methods for _ in range(2)] * 2)
        errors = [row["max_abs_error"] for row in rows]
        self.assert_close(errors[:3], [0.25, 0.5, errors[4]], 1e-9)
        self.assertIn("Sampled", (out / "index.html").read_text())

    def test_a_function_has_its_own_name_and_levels(self) -> None:
        def flat(problem: nasbench.Problem, n: int, level: int) -> Any:
            return problem.eigenvalues(n)

        flat.levels = 0
        self.assertEqual([(row["method"], row["k"] or 0) for row in nasbench.compare("fl:1", 5, [flat, sampled])],
                         [("flat", 0)] + [("sampled", k) for k in range(1, 5)])

    def test_failures_have_their_reasons(self) -> None:
        methods = {"raises": lambda *_: int("many"), "crashes": lambda *_: os.kill(os.getpid(), signal.SIGKILL),
                   "hangs": lambda *_: signal.pause(), "sound": sampled}
        with self.assertWarnsRegex(UserWarning, "invalid literal"):
            rows = nasbench.compare("fl:1", 5, methods, 1, timeout=2)
        self.assertEqual([row["status"] for row in rows], ["failed", "failed", "timeout", "ok"])
        self.assertIn("ValueError: invalid literal for int() with base 10: 'many'", rows[0]["reason"])
        self.assertIn("crashed (Killed)", rows[1]["reason"])
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_the_suite(self) -> None:
        rows = nasbench.compare(methods={"Mine": sampled}, levels=1, suite=True, problems=["Laplacian", "dimer chain"])
        self.assertEqual([(row["method"], row["status"]) for row in rows], [("Mine", "ok"), ("Mine", "skipped")])
        self.assertGreater(rows[0]["digits"], 12)

    def test_what_is_no_method(self) -> None:
        self.assertRaisesRegex(ValueError, "a name or a function", nasbench.compare, "fl:1", 5, {"Mine": 3})


if __name__ == "__main__":
    unittest.main()
