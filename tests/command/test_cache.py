"""The cache of dense solves never changes a result."""

import unittest
from concurrent.futures import ThreadPoolExecutor

from driver import DriverTest, nasbench


class Cache(DriverTest):
    def setUp(self):
        self.home = self.folder()
        self.env = {"XDG_CACHE_HOME": str(self.home)}

    def solve(self, symbol="kms:0.5", *arguments):
        return nasbench("eig", "--symbol", symbol, "--n", 300, "--method", "exact", "--precision",
                        "quad", "--quiet", *arguments, env=self.env)

    def entries(self):
        return sorted(self.home.glob("nasbench/*"))

    def test_an_entry_is_found_by_content_and_not_by_name(self):
        first = self.solve()
        [entry] = self.entries()
        stored = entry.read_bytes()
        self.assertEqual(self.solve("KMS:1/2").stdout, first.stdout)
        # A second solve would have stored another time.
        self.assertEqual((self.entries(), entry.read_bytes()), ([entry], stored))
        path = self.home / "column.txt"
        outputs = set()
        for diagonal in [7, 8]:
            path.write_text(f"{diagonal} " + "1 " * 299)
            outputs.add(self.solve(f"file:{path}").stdout)
        self.assertEqual((len(outputs), len(self.entries())), (2, 3))

    def test_a_damaged_entry_is_computed_again(self):
        expected = self.solve().stdout
        [entry] = self.entries()
        whole = entry.read_bytes()
        for damaged in [b"", whole[:-9], whole[:2000] + bytes([whole[2000] ^ 1]) + whole[2001:]]:
            entry.write_bytes(damaged)
            self.assertEqual(self.solve().stdout, expected)
            self.assertEqual(entry.read_bytes()[24:], whole[24:])

    def test_a_failed_solve_is_not_stored(self):
        self.assertIn("singular", self.solve("kms:0.5", "--precond", "fl:12").stderr)
        self.assertEqual(self.entries(), [])

    def test_runs_at_the_same_time(self):
        with ThreadPoolExecutor(4) as pool:
            runs = list(pool.map(lambda _: self.solve(), range(4)))
        self.assertEqual({(run.returncode, run.stdout, run.stderr) for run in runs},
                         {(0, self.solve("kms:0.5", "--no-cache").stdout, "")})
        self.assertEqual(len(self.entries()), 1)

    def test_an_unwritable_folder_is_one_warning(self):
        (self.home / "nasbench").write_text("in the way")
        done = self.succeeds("--symbol", "kms:0.5", "--n", "300,400", "--methods", "SL", env=self.env)
        self.assertEqual(done.stderr.count("cannot write to the cache"), 1)

    def test_info_clear_and_no_cache(self):
        self.solve("kms:0.5", "--no-cache")
        self.assertEqual(self.entries(), [])
        self.solve()
        other = self.home / "nasbench/notes.txt"
        other.write_text("mine")
        self.assertIn("entries: 1", self.succeeds("cache", "info", env=self.env).stdout)
        self.assertIn("entries: 0", self.succeeds("cache", "clear", env=self.env).stdout)
        self.assertEqual(self.entries(), [other])


if __name__ == "__main__":
    unittest.main()
