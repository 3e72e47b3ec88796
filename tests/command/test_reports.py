"""run --out and report."""

import json
import re
import shutil
import subprocess
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np

from driver import ALL, BUILD, DriverTest, nasbench, read_csv

RUN = ["--symbol", "fl:2", "--methods", "SL,PHASE", "--levels", "1,2"]
AWKWARD = "'''`touch ran` @x \"<script>&#x$_%#{\\input{x}^~|,;\n\u03b8\u6f22"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links = [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]


class Reports(DriverTest):
    def compiles(self, out):
        done = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tables.tex"],
                              cwd=out, capture_output=True, text=True, errors="replace")
        self.assertEqual(done.returncode, 0, done.stdout[-1500:])
        return done.stdout

    def test_any_method_takes_a_name(self):
        rows = self.records("--symbol", "fl:1", "--n", 20, "--levels", 1, "--reference", "exact:name=truth",
                            "--methods", "NAS:name=coarse:n1=30,LAPACK:name='dense, real',SL:name=a:b")
        self.assertEqual([row["method"] for row in rows], ["coarse", "dense, real", "a:b"])
        self.assertEqual((rows[0]["parameters"][:6], rows[0]["reference"]), ("n1=30:", "truth"))
        for cause, methods in [("twice", "SL:name=x,NAS:name=x"), ("twice", "SL:name=x:name=y"), ("empty", "SL:name=")]:
            self.refuses(cause, "--symbol", "fl:1", "--n", 20, "--methods", methods)

    def test_a_run_writes_everything(self):
        out = self.folder() / "new/folder"
        self.succeeds(*RUN, "--n", "20..260:20", "--out", out, "--threads", 1)
        for figure in ["errors", "errors-k1", "errors-k2", "error-against-n", "error-against-time", "spectrum"]:
            for ending in ["gp", "dat", "svg", "png", "pdf"]:
                self.assertGreater((out / f"fl-2-{figure}.{ending}").stat().st_size, 100)
        stored = json.loads((out / "results.json").read_text())
        self.assertEqual((stored["format_version"], stored["threads"], len(stored["records"])), (1, 1, 39))
        self.assertEqual({p["name"] for p in stored["plugins"]}, {"fl", "SL", "PHASE", "exact"})
        self.assertEqual(len(read_csv((out / "results.csv").read_text())), 39)
        page = Page(out / "index.html")
        self.assertEqual([link[:5] for link in page.links], ["data:"] * 6)
        if ALL:
            self.assertNotIn("Overfull", self.compiles(out))
        (out / "fl-2-errors.png").unlink()
        subprocess.run(["gnuplot", "fl-2-errors.gp"], cwd=out, check=True)
        self.assertTrue((out / "fl-2-errors.png").exists())

    def test_report_joins_runs_without_computing(self):
        folder = self.folder()
        for name, sizes in [("a", "20,40"), ("b", "80"), ("whole", "20,40,80")]:
            self.succeeds(*RUN, "--n", sizes, "--out", folder / name)
        # No plugin has this name, so nothing could be computed for it.
        for name in "ab":
            path = folder / name / "results.json"
            path.write_text(path.read_text().replace("fl:2", "gone:2"))
        self.succeeds("report", folder / "a/results.json", folder / "b/results.json", "--out", folder / "joined")
        rows = [[line for line in (folder / name / "tables.md").read_text().splitlines() if "max error" in line]
                for name in ("joined", "whole")]
        self.assertEqual(*rows)
        self.succeeds("report", folder / "b/results.json", folder / "b/results.json", "--out", folder / "twice")
        self.assertIn("SL (run 2)", (folder / "twice/tables.md").read_text())

    def test_stored_files_that_are_refused(self):
        path = self.folder() / "results.json"
        good = self.succeeds(*RUN, "--n", 9, "--format", "json").stdout
        for text, cause in [(good[:300], "not JSON"), ("{}", "not the results.json"),
                            (good.replace('"format_version": 1', '"format_version": 99'), "upgrade"),
                            (good.replace('"n": 9', '"n": "9"'), "record 1")]:
            path.write_text(text)
            self.refuses(cause, "report", path, "--out", path.parent / "out")

    def test_thinning_keeps_the_peak(self):
        out = self.folder()
        [row] = self.records("--symbol", "fl:2", "--methods", "MNA", "--levels", 4, "--n", "2e5",
                             "--reference", "PHASE", "--out", out)
        curve = np.loadtxt(out / "fl-2-errors-k4.dat")
        self.assertLessEqual(len(curve), 1024)
        self.assert_close(curve[curve[:, 1].argmax()],
                          [np.pi * int(row["j_max"]) / 200001, row["max_abs_error"]], 1e-5)

    def test_zero_errors_are_drawn(self):
        out = self.folder()
        self.succeeds("--symbol", "fl:1", "--methods", "exact", "--n", "1,2", "--out", out)
        self.assertIn("zero is drawn on the axis", (out / "fl-1-error-against-n.svg").read_text())

    def test_text_stays_text(self):
        folder = self.folder()
        (folder / AWKWARD).write_text("6 -4 1")
        out = folder / "`touch ran` 'out"
        self.succeeds("--symbol", f"file:{AWKWARD}", "--n", "9,18", "--levels", 1, "--out", out, "--methods",
                      "SL,=awkward`touch ran`<b>", "--plugin-path", BUILD / "tests/plugins/awkward", cwd=folder)
        self.assertEqual(list(folder.rglob("ran")), [])
        self.assertEqual(json.loads((out / "results.json").read_text())["records"][0]["symbol"], f"file:{AWKWARD}")
        rows = read_csv((out / "results.csv").read_text())
        self.assertEqual((rows[0]["symbol"], rows[-1]["method"][:2]), ("file:" + AWKWARD.replace("\n", "?"), "'="))
        self.assertFalse({"script", "b"} & set(Page(out / "index.html").tags))
        pictures = list(out.glob("*.svg"))
        self.assertEqual(len(pictures), 5)
        for picture in pictures:
            self.assertNotIn("file:", "".join(ElementTree.parse(picture).getroot().itertext()))
        legend = ElementTree.parse(next(out.glob("*against-n.svg"))).getroot().itertext()
        self.assertIn("awkward`touch ran`<b>", "".join(legend))
        self.assertEqual(Page(out / "index.html").tags.count("figcaption"), 5)
        if ALL:
            self.compiles(out)

    def test_notation_is_typeset(self):
        folder = self.folder()
        letters = "".join(map(chr, [*range(0xC0, 0x180), *range(0x391, 0x3CA)]))
        names = [letters[i:i + 50] for i in range(0, len(letters), 50)]
        for name in names:
            (folder / name).write_text("2 -1")
        self.succeeds(*(f"--symbol=file:{name}" for name in names), "--n", 9, "--window", 0.5, "--methods", "SL",
                      "--levels", 2, "--out", "out", cwd=folder)
        if ALL:
            self.compiles(folder / "out")
        for name, forms in [("tables.tex", ["$(n+1)^{2}$", "\\le$", "$\\mu$s", "$\\theta$", "\u00e9"]),
                            ("index.html", ["<sup>2</sup>", "\u2264", "\u00b5s"])]:
            for form in forms:
                self.assertIn(form, (folder / "out" / name).read_text())

    def test_the_spectrum_is_drawn_over_its_symbol(self):
        out = self.folder()
        self.succeeds("--symbol", "band:2,1", "--n", 20, "--methods", "SL", "--out", out)
        theta, values = np.loadtxt(out / "band-2-1-spectrum.dat").T
        self.assertEqual(len(theta), 420)
        self.assert_close(values, 2 + 2 * np.cos(theta), absolute=1e-5)

    def test_blocks_are_drawn_over_their_bands(self):
        out = self.folder()
        self.succeeds("--symbol", "block:0,1,1,0:0,3,0,0", "--n", 40, "--methods", "LAPACK", "--out", out)
        theta, values = np.loadtxt(next(out.glob("*spectrum.dat")))[:800].T
        self.assert_close(values, np.repeat([-1, 1], 400) * abs(1 + 3 * np.exp(1j * theta)), absolute=1e-4)
        self.assertEqual(list(out.glob("*against*")), [])

    def test_one_size_is_drawn_against_the_level_and_all_its_time(self):
        out = self.folder()
        rows = self.records("--symbol", "fl:2", "--n", 50, "--levels", "1..3", "--out", out,
                            "--methods", "SL,NAS:n1=20,NAS:n1=30,NAS:n1=40:name=Mine")
        by_level, by_time = (np.loadtxt(out / f"fl-2-error-against-{x}.dat") for x in ["level", "time"])
        self.assertEqual(list(by_level[:, 0]), [1, 2, 3] * 4)
        self.assert_close(sorted(by_time[:, 0]),
                          sorted(float(row["setup_seconds"]) + float(row["eval_seconds"]) for row in rows), 1e-5)
        markers = re.findall(r"keyentry .* pt (\d+)", (out / "fl-2-error-against-level.gp").read_text())
        self.assertEqual(len(set(markers)), 4)

    def test_without_gnuplot_there_is_one_warning(self):
        out = self.folder()
        done = self.succeeds("--symbol", "fl:2", "--n", 9, "--out", out, env={"PATH": str(out)})
        [line] = done.stderr.splitlines()
        self.assertIn("gnuplot-nox", line)
        self.assertEqual({path.suffix for path in out.iterdir()},
                         {".gp", ".dat", ".json", ".csv", ".md", ".tex", ".html"})

    def test_a_failing_gnuplot_leaves_no_picture_and_keeps_the_results(self):
        out, tools = self.folder(), self.folder()
        (tools / "gnuplot").symlink_to(shutil.which("false"))
        (out / "fl-2-errors-k1.png").write_text("stale")
        self.assertEqual(nasbench("--symbol", "fl:2", "--n", 9, "--out", out, env={"PATH": str(tools)}).returncode, 1)
        self.assertEqual((list(out.glob("*.png")), (out / "results.json").exists()), ([], True))


if __name__ == "__main__":
    unittest.main()
