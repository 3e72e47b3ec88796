"""results/ is what the product gives today, and the comparison meets its bar."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from driver import SOURCE, DriverTest, read_csv, read_tables
from truth import paper_cells

NUMBER = r"-?\d+\.\d+(?:e[-+]\d+)?(?:\\\*)?"


class Results(DriverTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.fresh = Path(folder.name)
        subprocess.run([SOURCE / "scripts/results", cls.fresh], check=True)

    def test_nothing_is_stale(self):
        names = sorted(path.relative_to(self.fresh) for path in self.fresh.glob("*/*"))
        self.assertEqual(names, sorted(path.relative_to(SOURCE / "results") for path in SOURCE.glob("results/*/*")))
        for name in [name for name in names if name.suffix != ".png"]:
            now, stored = ((folder / name).read_text() for folder in (self.fresh, SOURCE / "results"))
            with self.subTest(f"{name} is stale: run scripts/results"):
                self.assertEqual(re.sub(NUMBER, "#", now), re.sub(NUMBER, "#", stored))
                # A starred figure is rounding, which differs between processors.
                pairs = [pair for pair in zip(re.findall(NUMBER, now), re.findall(NUMBER, stored))
                         if not (pair[0].endswith("*") and pair[1].endswith("*"))]
                self.assert_close(*zip(*pairs), relative=2e-4)

    def test_the_suite_is_not_stale(self):
        now, stored = (read_tables((folder / "suite.md").read_text()) for folder in (self.fresh, SOURCE / "results"))
        self.assertEqual(list(now), list(stored))
        self.assertEqual(now["The problems"], stored["The problems"])
        # Times decide the order of the methods, and rounding differs between processors.
        for title in ["Digits", "Digits of the largest eigenvalue"]:
            cells = [str([sorted(row.items()) for row in tables[title]]).replace("*", "") for tables in (now, stored)]
            self.assertEqual(*(re.sub(NUMBER, "#", text) for text in cells))
            self.assert_close(*(re.findall(NUMBER, text) for text in cells), absolute=2)
        for folder in (self.fresh, SOURCE / "results"):
            self.assertEqual((folder / "suite.png").read_bytes()[1:4], b"PNG")

    def test_the_comparison_meets_its_bar(self):
        rows = read_csv((self.fresh / "paper/comparison.csv").read_text())
        self.assertEqual(len(rows), 160)
        for row, cell in zip(rows, paper_cells()):
            key = ["table", "symbol", "method", "k", "n"]
            self.assertEqual([row[name] for name in key], [cell[name] for name in key])
            self.assertEqual(float(row["printed"]), float(cell["printed"]))
            tolerance = {"match": 1e-3, "close": 2e-2}.get(cell["agreement"])
            if tolerance is not None:
                self.assert_close([row["computed"]], [cell["printed"]], tolerance, note=str(cell))
            self.assertEqual(row["agreement"] == "misprint", cell["agreement"] == "misprint")
            self.assertLessEqual(float(row["computed"]), 1.05 * max(float(cell["printed"]), float(cell["recomputed"])))

    def test_without_the_guard_the_methods_are_the_published_ones(self):
        for symbol, method in [("fl:2", "MNA:guard=0"), ("fn:3,2", "NAS:guard=0")]:
            rows = self.records("--symbol", symbol, "--methods", method, "--n", "256..4096", "--levels", 4)
            self.assert_close([row["max_abs_error"] for row in rows],
                              [cell["recomputed_all_j"] for cell in paper_cells()
                               if (cell["symbol"], cell["method"], cell["k"]) == (symbol, method[:3], "4")], 1e-3)


if __name__ == "__main__":
    unittest.main()
