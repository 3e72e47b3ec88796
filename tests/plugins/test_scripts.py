"""Methods in Python and Octave, and programs that speak their protocol."""

import os
import shutil
import struct
import subprocess
import time
import unittest
from pathlib import Path

from driver import NASBENCH, SOURCE, DriverTest, nasbench, read_csv

HAS_OCTAVE = os.environ.get("NASBENCH_NEEDS_OCTAVE") == "1" or shutil.which("octave-cli") is not None


class Language:
    """The tests of a runner. A subclass has the functions' bodies in its language."""

    def script(self, body: str, name: str = "mine") -> Path:
        path = self.folder() / f"{name}{self.ENDING}"
        path.write_text(self.FRAME.format(name=name, body=body))
        return path

    def rows(self, body: str, *arguments: object) -> list[dict[str, str]]:
        return read_csv(nasbench("--methods", self.script(body), "--format", "csv", "--levels", 1, *arguments).stdout)

    def test_nas_has_the_errors_of_the_built_in(self) -> None:
        rows = self.records("--methods", f"{SOURCE}/examples/nas{self.ENDING}:name=ours,NAS", "--symbol", "kms:0.5",
                            "--n", "256,1000,4096", "--levels", "1..3")
        self.assertEqual([row["method"] for row in rows], ["ours"] * 9 + ["NAS"] * 9)
        errors = [row["max_abs_error"] for row in rows]
        self.assert_close(errors[:9], errors[9:], 1e-4)
        self.assertEqual(len({row["setup_seconds"] for row in rows[:9]}), 1)

    def test_the_template_runs_and_passes_its_checks(self) -> None:
        folder, file = self.folder(), f"fresh{self.ENDING}"
        told = self.succeeds("new", "method", "fresh", "--language", self.NAME, cwd=folder).stdout
        self.assertIn(f"nasbench --methods {file},NAS", told)
        self.assertRegex(self.succeeds("check", file, cwd=folder).stdout, "(?s)^pass  finite.*it offers none")
        ours, theirs = self.records("--methods", f"{file},SL", "--symbol", "fl:2", "--n", 50, "--levels", 1, cwd=folder)
        self.assertEqual((ours["method"], ours["k"]), (file, ""))
        self.assert_close([ours["max_abs_error"]], [theirs["max_abs_error"]], 1e-9)
        self.refuses("exists already", "new", "method", "fresh", "--language", self.NAME, cwd=folder)

    def test_check_fails_a_faulty_function(self) -> None:
        done = nasbench("check", self.script(self.FAULTS["3 eigenvalues, not"]), "--symbol", "fl:1")
        self.assertEqual(done.returncode, 1)
        self.assertIn("FAIL  finite: it gave 3 eigenvalues, not 1", done.stdout)

    def test_matrices_of_every_kind(self) -> None:
        for problem in [["fl:2", "--precond", "band:3,1"], ["band:2,0.5+1i,-0.25i"], ["block:0,1,1,0:0,1.2,0,0"]]:
            [row] = self.rows(self.DENSE, "--n", 12, "--symbol", *problem)
            self.assertLess(float(row["max_abs_error"]), 1e-13, problem)

    def test_the_symbol_is_the_series_of_the_column_at_any_angle(self) -> None:
        for symbol in ["band:1,1,1", "fn:3,2", "kms:0.1", "band:2,0.5+1i,-0.25i", "circle:exp(sin(t))"]:
            [row] = self.rows(self.SERIES, "--n", 30, "--symbol", symbol)
            self.assertEqual(row["status"], "ok", row["reason"])
            self.assertLess(float(row["max_abs_error"]), 1e-13, symbol)

    def test_no_symbol_skips_the_row(self) -> None:
        for symbol, reason in [("lag:1/(1+k)", "no symbol"), ("block:0,1,1,0:0,1.2,0,0", "no scalar symbol")]:
            [row] = self.rows(self.VALUE, "--n", 30, "--symbol", symbol)
            self.assertEqual(row["status"], "skipped")
            self.assertIn(reason, row["reason"])

    def test_a_fault_loses_only_its_row(self) -> None:
        for reason, fault in self.FAULTS.items():
            with self.subTest(reason):
                rows = self.rows(self.AT_FIVE.format(fault), "--symbol", "fl:1", "--n", "5,6")
                self.assertEqual([row["status"] for row in rows], ["failed", "ok"])
                self.assertIn(reason, rows[0]["reason"])

    def test_set_up_counts_in_the_rows_that_use_it(self) -> None:
        rows = self.rows(self.KEEPS, "--symbol", "fl:1", "--n", "4..7:1")
        setups = [float(row["setup_seconds"]) for row in rows]
        self.assertEqual([row["status"] for row in rows], ["ok"] * 4)
        self.assertEqual(setups[0], setups[2])
        self.assertGreater(setups[0], setups[1])
        self.assertEqual(setups[1], setups[3])


class Python(Language, DriverTest):
    NAME, ENDING = "python", ".py"
    FRAME = "import os\nimport numpy as np\ndef eigenvalues(p, n, level):\n    {body}\n"
    DENSE = "return np.sort(np.linalg.eigvals(np.linalg.solve(p.matrix(n, 'g'), p.matrix(n))).real)"
    SERIES = ("t = np.linspace(-9, 9, n); a = p.matrix(n)[:, 0]; "
              "assert np.iscomplexobj(a) or (a == p.column(n)).all(); "
              "return p.eigenvalues(n) + p.f(t) + a[0].real - 2 * (np.exp(1j * np.outer(t, range(n))) @ a).real")
    VALUE = "p.f(1)"
    AT_FIVE = "if n == 5: {}\n    return p.eigenvalues(n)"
    FAULTS = {"3 eigenvalues, not": "return [1, 2, 3]", "'nan' for eigenvalue 1": "return [np.nan] * n",
              "printed 'hello' to stdout": "print('hello', end='')", "crashed (Killed)": "os.kill(os.getpid(), 9)",
              "ZeroDivisionError: division by zero (mine.py, line 4)": "1 / 0", "not None": "return",
              "not complex128": "return [1j] * n", "the order 0": "p.column(0)"}
    KEEPS = ("n % 2 or p.keep('outer', lambda: p.keep('inner', lambda: os.mkdir(__file__ + '.once')) or "
             "p.eigenvalues(50)); p.keep('inner', None); return p.eigenvalues(n)")

    def test_a_cached_reference_solve_costs_what_it_first_did(self) -> None:
        path = self.script("p.keep(0, lambda: p.eigenvalues(300)); return p.eigenvalues(n)")
        cache = {"XDG_CACHE_HOME": str(self.folder())}
        arguments = ["--methods", path, "--symbol", "lag:1/(1+k)", "--n", 4, "--levels", 1]
        self.records(*arguments, env=cache)
        [stored] = [file for file in Path(cache["XDG_CACHE_HOME"]).rglob("*") if file.is_file()]
        [original] = struct.unpack_from("d", stored.read_bytes(), 16)
        [row] = self.records(*arguments, env=cache)
        self.assertGreaterEqual(float(row["setup_seconds"]), original)

    def test_a_hang_ends_at_the_timeout(self) -> None:
        [row] = self.rows("while True: pass", "--symbol", "fl:1", "--n", 5, "--timeout", 1)
        self.assertEqual(row["status"], "timeout")

    def test_labels_differ_in_a_deep_folder(self) -> None:
        first = self.script("return p.eigenvalues(n)", "first_of_the_two")
        second = shutil.copy(first, first.with_name("second_of_the_two.py"))
        rows = self.records("--methods", f"{first},{second}", "--symbol", "fl:1", "--n", 3, "--levels", 1)
        self.assertEqual([row["method"] for row in rows], ["first_of_the_two.py", "second_of_the_two.py"])


@unittest.skipUnless(HAS_OCTAVE, "Octave is not installed")
class Octave(Language, DriverTest):
    NAME, ENDING = "octave", ".m"
    FRAME = "function y = {name}(p, n, level)\n  {body}\nend\n"
    DENSE = "y = sort(real(eig(full(p.matrix(n, 'g') \\ p.matrix(n)))));"
    SERIES = ("t = linspace(-9, 9, n)'; a = full(p.matrix(n)(:, 1)); assert(any(imag(a)) || isequal(a, p.column(n))); "
              "y = p.eigenvalues(n) + p.f(t) + real(a(1)) - 2 * real(exp(1i * t * (0:n - 1)) * a);")
    VALUE = "p.f(1);"
    AT_FIVE = "y = p.eigenvalues(n); if n == 5, {} end"
    FAULTS = {"3 eigenvalues, not": "y = 1:3;", "'NaN' for eigenvalue 1": "y(1) = NaN;",
              "printed 'x = 1' to stdout": "x = 1,", "exited with status 3": "exit(3);",
              "too hard (mine.m, line 2)": "error('too hard');", "a real vector": "y = 1i * y;"}
    KEEPS = ("if !mod(n, 2), p.keep('outer', @() {p.keep('inner', @() 1), p.eigenvalues(50)}); end; "
             "p.keep('inner', @() error('made again')); y = p.eigenvalues(n);")

    def test_a_namesake_in_the_current_folder_is_not_run(self) -> None:
        wrong, right = self.script("error('wrong');"), self.script("y = p.eigenvalues(n);")
        rows = self.records("--methods", right, "--symbol", "fl:1", "--n", "3,4", "--levels", 1, cwd=wrong.parent)
        self.assertEqual([row["status"] for row in rows], ["ok", "ok"])


class Protocol(DriverTest):
    def program(self, text: str) -> str:
        path = self.folder() / "program.sh"
        path.write_text(text)
        return f"script:run=sh '{path}':levels=2"

    def test_one_start_and_the_first_of_the_times(self) -> None:
        method = self.program("""read protocol; calls=0; last=
            while read solve n level rest; do
                if [ $level = "$last" ]; then time=0; else calls=$((calls + 1)); time=$calls; fi
                last=$level
                echo "@eigenvalues $n"; read answer; read values
                echo "@result $n 70 $time"; echo $values
            done""")
        rows = self.records("--methods", method, "--symbol", "fl:2", "--n", "3,4")
        self.assertEqual([(round(float(row["setup_seconds"]), -1), float(row["eval_seconds"])) for row in rows],
                         [(70, 1), (70, 2), (70, 3), (70, 4)])
        self.assertLess(max(float(row["max_abs_error"]) for row in rows), 1e-28)

    def test_breaches(self) -> None:
        for text, reason in [("true", "ended before"), ("echo @result 1", "two times"),
                             ("echo @column f x", "bad order"), ("echo @values f 1 1; echo x", "'x' for angle 1")]:
            done = nasbench("--methods", self.program(text), "--symbol", "fl:1", "--n", 1, "--format", "csv")
            self.assertEqual(done.returncode, 1)
            self.assertIn(reason, read_csv(done.stdout)[0]["reason"])

    def test_the_program_dies_with_nasbench(self) -> None:
        pipe = self.folder() / "pipe"
        os.mkfifo(pipe)
        method = self.program(f"exec >'{pipe}'; echo started; sleep 600")
        with subprocess.Popen([NASBENCH, "--methods", method, "--symbol", "fl:1", "--n", "1"]) as host:
            with pipe.open() as held:
                self.assertEqual(held.readline(), "started\n")
                host.kill()
                os.set_blocking(held.fileno(), False)
                for _ in range(600):
                    if held.buffer.raw.read(1) == b"":
                        return
                    time.sleep(0.1)
        self.fail("the program still holds the pipe")

    def test_bad_requests(self) -> None:
        for cause, method in [("cannot read nowhere.py", "nowhere.py"), ("one of file, run", "script"),
                              ("neither .py nor .m", "script:file=mine.jl")]:
            self.refuses(cause, "--methods", method, "--symbol", "fl:1", "--n", 1)
        self.refuses("cannot read nowhere.m", "check", "nowhere.m")
        for cause, words in [("not 'julia'", "method a --language julia"), ("in C", "symbol a --language python"),
                             ("has no -", "method a-b --language octave")]:
            self.refuses(cause, "new", *words.split(), cwd=self.folder())


if __name__ == "__main__":
    unittest.main()
