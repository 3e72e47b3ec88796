"""Runs the built nasbench as a user would."""

import csv
import io
import os
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

NASBENCH = os.environ["NASBENCH"]
BUILD = Path(os.environ["NASBENCH_BUILD"])
SOURCE = Path(os.environ["NASBENCH_SOURCE"])
SANITIZED = os.environ.get("NASBENCH_SANITIZE") == "1"
ALL = os.environ.get("NASBENCH_ALL") == "1"
# The sanitizers make large solves slow, and these reach no further code.
BRIEF = SANITIZED or not ALL
long = unittest.skipUnless(ALL, "for scripts/test --all")


def nasbench(*arguments, env=None, **options):
    return subprocess.run([NASBENCH, *map(str, arguments)], capture_output=True, text=True,
                          env={**os.environ, **(env or {})}, timeout=1200, **options)


def read_csv(text):
    return list(csv.DictReader(io.StringIO(text)))


def read_tables(markdown):
    """The rows of each table, by its title."""
    tables = {}
    for section in markdown.split("### ")[1:]:
        title, *lines = section.splitlines()
        head, *rows = [line[2:-2].split(" | ") for line in lines if line.startswith("| ")]
        tables[title] = [dict(zip(head, row)) for row in rows]
    return tables


class DriverTest(unittest.TestCase):
    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def succeeds(self, *arguments, **options):
        done = nasbench(*arguments, **options)
        self.assertEqual(done.returncode, 0, f"{arguments}: {done.stderr}")
        return done

    def refuses(self, cause, *arguments, **options):
        """Exit status 2, no results, and one line that holds `cause`."""
        done = nasbench(*arguments, **options)
        self.assertEqual((done.returncode, done.stdout), (2, ""), f"{arguments}: {done.stderr}")
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertIn(cause, done.stderr)

    def records(self, *arguments, **options):
        return read_csv(self.succeeds("run", "--format", "csv", *arguments, **options).stdout)

    def eig(self, symbol, n, *arguments, **options):
        """The printed eigenvalues, as exact fractions."""
        done = self.succeeds("eig", "--symbol", symbol, "--n", n, *arguments, **options)
        return [Fraction(line) for line in done.stdout.split()]

    def exact(self, symbol, n, *arguments):
        return self.eig(symbol, n, "--method", "exact", "--precision", "quad", *arguments)

    def assert_close(self, found, expected, relative=0, absolute=0, note=""):
        self.assertEqual(len(found), len(expected), note)
        self.assertGreater(len(found), 0)
        for position, (a, b) in enumerate(zip(found, expected)):
            limit = Fraction(relative) * abs(Fraction(b)) + Fraction(absolute)
            if abs(Fraction(a) - Fraction(b)) > limit:
                self.fail(f"{note} value {position + 1}: {float(a)!r} is "
                          f"{float(abs(Fraction(a) - Fraction(b))):.2e} from {float(b)!r}")
