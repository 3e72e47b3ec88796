"""Holds eig to the error that it states."""

import re
from fractions import Fraction

from driver import DriverTest


class StatedTest(DriverTest):
    def stated(self, symbol, n, *arguments):
        """The values, and the absolute and relative error that are claimed for them."""
        done = self.succeeds("eig", "--symbol", symbol, "--n", n, *arguments)
        values = [Fraction(x) for x in done.stdout.split()]
        figures = re.search(r"estimated error (\S+) \(relative (\S+)\)", done.stderr)
        if figures is not None:
            return values, Fraction(figures[1]), float(figures[2])
        self.assertIn("to full accuracy", done.stderr)
        return values, None, 1e-24 if "quad" in arguments else 1e-15

    def assert_as_stated(self, truth, symbol, n, *arguments, floor=0, doubt=0):
        """`floor` is max|f| if f changes sign, and `doubt` is the error of the truth itself."""
        values, absolute, relative = self.stated(symbol, n, *arguments)
        note = f"{symbol} n={n} {arguments}"
        if absolute is not None:
            self.assert_close(values, truth, absolute=absolute + doubt, note=note)
        if relative < 0.1:
            self.assert_close(values, truth, relative * (1 + 2 * relative),
                              Fraction(relative) * floor + doubt, note=note)
