"""nasbench --suite. All built-in methods on it are in results/, which release/test_results checks."""

import json
import math
import unittest

from driver import DriverTest


class Suite(DriverTest):
    def test_digits_are_those_of_run(self):
        folder = self.folder()
        table = self.succeeds("--suite", "--methods", "SL", "--levels", 2, "--out", folder).stdout
        rows = {row["problem"]: row for row in json.loads((folder / "suite.json").read_text())["records"]}
        self.assertEqual(len(rows), 20)
        alone, = self.records("--symbol", "kms:0.5", "--n", 2000, "--methods", "SL", "--levels", 2)
        self.assertAlmostEqual(rows["KMS"]["digits"], -math.log10(float(alone["max_rel_error"])), places=6)
        self.assertRegex(table, rf"KMS +2000 +{math.floor(10 * rows['KMS']['digits']) / 10} in ")
        self.assertRegex(table, r"complex band +1000 +does not apply")
        self.assertIn("complex entries", rows["complex band"]["reason"])

    def test_it_has_its_own_problems(self):
        self.refuses("takes no --symbol", "--suite", "--symbol", "fl:2")
        self.refuses("unknown method", "--suite", "--methods", "QR")


if __name__ == "__main__":
    unittest.main()
