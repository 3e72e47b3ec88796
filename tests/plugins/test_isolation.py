"""A bad plugin or outside program costs its own rows, and nothing else."""

import os
import shutil
import signal
import subprocess
import time
import unittest
from pathlib import Path

from driver import BUILD, NASBENCH, SOURCE, DriverTest, nasbench, read_csv

PLUGINS = BUILD / "tests/plugins"
GRID = ["--symbol", "fl:2", "--n", "10,20,30", "--levels", "1", "--format", "csv"]


def ends(pid):
    for _ in range(600):
        try:
            if Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.05)
    return False


class Isolation(DriverTest):
    def statuses(self, *arguments):
        done = nasbench(*GRID, *arguments)
        self.assertEqual(done.returncode, 1, done.stderr)
        rows = read_csv(done.stdout)
        return " ".join(row["status"] for row in rows), {row["reason"] for row in rows} - {""}

    def test_a_faulty_method_loses_its_own_rows(self):
        for fault, expected, cause in [
                ("crash", "ok failed ok", "Segmentation"), ("hang", "ok timeout ok", "timeout of 2 s"),
                ("exit", "ok failed ok", "exited"), ("print", "ok failed ok", "printed to stdout: 'debugging'"),
                ("nan", "failed failed ok", "NaN"), ("crash_preparing", "failed failed failed", "crashed")]:
            statuses, [reason] = self.statuses("--plugin-path", PLUGINS / fault, "--methods", "faulty,SL", "--timeout", 2)
            self.assertEqual(statuses, expected + " ok ok ok")
            self.assertIn(cause, reason)

    def test_a_double_that_a_method_leaves_out_is_an_error(self):
        done = nasbench("eig", "--symbol", "fl:2", "--n", 9, "--method", "faulty", "--plugin-path", PLUGINS / "double_gap")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("for eigenvalue 9", done.stderr)

    def test_a_faulty_symbol_or_reference_is_named(self):
        statuses, [reason] = self.statuses("--plugin-path", PLUGINS / "symbol_crash", "--symbol", "faulty", "--methods", "SL")
        self.assertEqual((statuses, reason), ("ok ok ok failed failed failed", "the symbol: crashed (Killed)"))
        statuses, [reason] = self.statuses("--plugin-path", PLUGINS / "crash", "--reference", "faulty", "--methods", "SL,PHASE")
        self.assertEqual((statuses, reason[:22]), ("ok failed ok ok failed ok", "the reference: crashed"))

    def test_an_interrupt_keeps_finished_rows_and_leaves_no_worker(self):
        for number in [signal.SIGINT, signal.SIGTERM, signal.SIGKILL]:
            out = self.folder()
            with subprocess.Popen([NASBENCH, *GRID, "--plugin-path", PLUGINS / "hang", "--methods", "SL,faulty", "--out", out],
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
                worker = int(process.stderr.readline().split()[-1])
                process.send_signal(number)
                printed, _ = process.communicate(timeout=60)
            self.assertEqual(process.returncode, -number)
            self.assertTrue(ends(worker))
            if number != signal.SIGKILL:
                self.assertEqual([row["reason"] for row in read_csv(printed)], [""] * 4 + ["interrupted"] * 2)
                self.assertEqual((out / "results.csv").read_text(), printed)

    def test_files_that_are_no_plugins_get_one_warning(self):
        junk, library = self.folder(), self.folder()
        (junk / "notes.so").write_text("not a library")
        shutil.copy(BUILD / "lib/libnasbench.so", library)
        for folder, cause in [(junk, "cannot be loaded"), (library, "no plugin"), (PLUGINS / "newer", "ABI 2"),
                              (PLUGINS / "crash_loading", "on loading: crashed")]:
            [line] = self.succeeds(*GRID, "--methods", "SL", "--plugin-path", folder).stderr.splitlines()
            self.assertIn(cause, line)

    def test_the_first_plugin_of_a_name_wins(self):
        done = self.succeeds("list", "--plugin-path", PLUGINS / "boast", "--plugin-path", PLUGINS / "gap",
                             env={"NASBENCH_PLUGIN_PATH": str(PLUGINS / "modest")})
        self.assertRegex(done.stdout, "faulty +boast")
        self.assertEqual(done.stderr.count("which hides"), 2)

    def test_the_current_folder_is_not_searched_unless_asked(self):
        here = PLUGINS / "sound"
        self.assertNotIn("faulty", self.succeeds("list", cwd=here, env={"NASBENCH_PLUGIN_PATH": "::"}).stdout)
        self.assertIn("faulty", self.succeeds("list", "--plugin-path", ".", cwd=here).stdout)


class OutsidePrograms(DriverTest):
    def row(self, script, *arguments):
        path = self.folder() / "my method, v2.sh"
        path.write_text(script)
        done = nasbench("--symbol", "fl:1", "--n", 2, "--methods", f"cmd:run=sh '{path}',LAPACK", "--format", "csv", *arguments)
        return read_csv(done.stdout)[0]

    def test_the_numpy_example(self):
        method = f"cmd:run=/usr/bin/python3 '{SOURCE}/examples/numpy_method.py'"
        for row in self.records("--symbol", "fl:2", "--symbol", "kms:0.5", "--precond", "band:3,1", "--n", 50, "--methods", method):
            self.assertLess(float(row["max_abs_error"]), 1e-13)

    def test_a_program_may_time_itself_or_decline(self):
        row = self.row("echo '# fine'; echo seconds 12.5; echo 1; echo 3.25")
        self.assertEqual((row["eval_seconds"], row["max_abs_error"]), ("12.5", "0.25"))
        row = self.row("echo skip too small")
        self.assertEqual((row["status"], row["reason"]), ("skipped", "too small"))

    def test_a_program_that_goes_wrong(self):
        for script, cause in [("exit 3", "status 3"), ("echo 1", "1 eigenvalues, not 2"), ("echo 1; echo NaN", "'NaN'")]:
            self.assertIn(cause, self.row(script)["reason"])

    def test_a_timeout_ends_the_program_too(self):
        note = self.folder() / "pid"
        self.assertEqual(self.row(f"echo $$ > {note}; sleep 100", "--timeout", 1)["status"], "timeout")
        self.assertTrue(ends(int(note.read_text())))

    def test_there_is_no_shell(self):
        folder = self.folder()
        nasbench("--symbol", "fl:1", "--n", 1, "--methods", "cmd:run=echo 2 $(touch ran) > ran", cwd=folder)
        self.assertEqual(os.listdir(folder), [])


if __name__ == "__main__":
    unittest.main()
