"""Follows the manual against an installation.

In each page, an `sh` block is run, a `diff` block is applied to the file named in its first line,
and a `text` block must be the whole output of the block before it, its numbers within a tolerance."""

import re
import unittest
from decimal import Decimal

from driver import SOURCE, read_csv
from installed import InstalledTest
from truth import known_eigenvalues

NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]


class Manual(InstalledTest):
    def apply(self, diff, folder):
        name, *lines = diff.splitlines()
        path = folder / name.split()[-1]
        for hunk in "\n".join(lines).split("\n@@\n"):
            old, new = ("\n".join(line[1:] for line in hunk.splitlines() if line[0] != other) for other in "+-")
            self.assertEqual(path.read_text().count(old), 1, old)
            path.write_text(path.read_text().replace(old, new))

    def assert_same_output(self, output, shown, page):
        """A number printed in full may differ in its last digits, and a rounded one by a unit in its last."""
        parts, expected = (NUMBER.split(text) for text in (output, shown))
        self.assertEqual([part.split() for part in parts[::2]], [part.split() for part in expected[::2]], page)
        for number, wanted in zip(parts[1::2], expected[1::2]):
            unit = 10.0 ** Decimal(wanted).as_tuple().exponent if "." in wanted else 0
            self.assertLessEqual(abs(float(number) - float(wanted)), max(2e-15 * float(wanted), 1.01 * unit), page)

    def test_every_command_works(self):
        prefix, commands = self.install(), 0
        for page in PAGES:
            folder, output = self.folder(), ""
            for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S):
                if kind == "sh":
                    output = self.shell(block, folder, prefix)
                    commands += 1
                elif kind == "diff":
                    self.apply(block, folder)
                elif kind == "text":
                    self.assert_same_output(output, block, page.name)
                elif kind == "c":
                    self.assertIn(block, (SOURCE / "examples/extremes.c").read_text())
        self.assertGreater(commands, 15)

    def test_every_link_leads_somewhere(self):
        for page in PAGES + [SOURCE / "results/README.md"]:
            for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")

    def test_templates_build_both_ways_and_are_never_overwritten(self):
        prefix, folder = self.install(), self.folder()
        for kind, name in [("method", "test"), ("symbol", "my-symbol")]:
            self.shell(f"""nasbench new {kind} {name}
                cmake -S {name} -B {name}/build && cmake --build {name}/build
                cc -shared {name}/{name}.c $(pkg-config --cflags --libs nasbench-plugin) -o {name}/{name}.so
                clang -shared {name}/{name}.c $(pkg-config --cflags --libs nasbench-plugin) -o {name}.clang.so
                nasbench check ./{name}.clang.so
                nasbench check {name}/build/{name}.so && nasbench check {name}/{name}.so""", folder, prefix)
            self.refuses("exists already", "new", kind, name, cwd=folder)
        self.refuses("a name is", "new", "method", "../up", cwd=folder)
        rows = read_csv(self.shell("nasbench --plugin-path test --plugin-path my-symbol --format csv --n 40 --levels 1 "
                                   "--methods test,SL --symbol my-symbol:1 --symbol band:8,-5,1", folder, prefix))
        self.assert_close([row["max_abs_error"] for row in rows], [rows[3]["max_abs_error"]] * 4, 1e-9)

    def test_the_library_links_through_its_cmake_package(self):
        prefix, folder = self.install(), self.folder()
        (folder / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.20)
            project(user C)
            find_package(nasbench 1.0 REQUIRED)
            add_executable(extremes "{SOURCE}/examples/extremes.c")
            target_link_libraries(extremes nasbench::nasbench)""")
        printed = self.shell("(cmake -B build && cmake --build build) >&2 && build/extremes", folder, prefix)
        [known] = [values for symbol, _, n, _, values in known_eigenvalues() if (symbol, n) == ("fl:3", 10**12)]
        self.assert_close(printed.split(), known[:3], 1e-15)


if __name__ == "__main__":
    unittest.main()
