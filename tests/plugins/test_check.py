"""The conformance suite passes what is sound, and each of its checks fails some plugin."""

import unittest

from driver import BUILD, DriverTest, long, nasbench

FAILS = {"nan": "finite", "gap": "finite", "overrun": "buffer", "position": "sub-range", "threads": "threads",
         "spike": "smooth", "boast": "order", "modest": "estimate", "crash": "buffer", "print": "buffer",
         "symbol_nan": "finite", "symbol_overrun": "buffer", "symbol_coefficients": "coefficients",
         "symbol_bandwidth": "bandwidth", "symbol_varies": "n-dependence", "symbol_powers": "powers",
         "symbol_inverse": "inverse", "symbol_phase": "eta", "symbol_exact": "exact-phase",
         "symbol_enclose": "enclosures", "symbol_continuation": "continuation", "symbol_expansions": "expansions",
         "symbol_rational": "rational", "vectors_wrong": "vectors",
         **{f"pattern_{fault}": "pattern" for fault in ["real", "period", "reach", "corner", "parts"]}}


def plugin(fault):
    return BUILD / "tests/plugins" / fault / "plugin.so"


class Check(DriverTest):
    @long
    def test_every_built_in_plugin_passes(self):
        built_in = sorted((BUILD / "lib/nasbench").glob("*.so"))
        self.assertEqual(len(built_in), 26)
        for path in built_in:
            with self.subTest(path.name):
                done = nasbench("check", path)
                self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_each_fault_fails_its_check(self):
        for fault, check in FAILS.items():
            with self.subTest(fault):
                done = nasbench("check", plugin(fault))
                self.assertEqual(done.returncode, 1, done.stdout + done.stderr)
                self.assertIn(f"FAIL  {check}:", done.stdout)

    def test_every_check_has_a_fault(self):
        for sound in ["sound", "symbol_sound"]:
            checks = {line.split()[1].rstrip(":") for line in self.succeeds("check", plugin(sound)).stdout.splitlines()}
            self.assertEqual(checks, {check for fault, check in FAILS.items()
                                      if fault.startswith(("symbol", "pattern")) == sound.startswith("symbol")})

    def test_sound_extensions_pass(self):
        self.assertIn("pass  pattern", self.succeeds("check", plugin("pattern_sound")).stdout)
        self.assertIn("pass  vectors", self.succeeds("check", plugin("vectors_sound"), "--symbol", "fl:1").stdout)
        self.assertIn("pass  rational", self.succeeds("check", BUILD / "lib/nasbench/arma.so").stdout)

    def test_a_hang_fails_at_the_timeout(self):
        self.assertIn("FAIL  buffer: no result within", nasbench("check", plugin("hang"), "--timeout", 1).stdout)

    def test_files_that_cannot_be_checked(self):
        self.refuses("no such file", "check", "nowhere.so")
        self.refuses("ABI 2", "check", plugin("newer"))


if __name__ == "__main__":
    unittest.main()
