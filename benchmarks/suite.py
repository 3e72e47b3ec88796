"""The standard suite, with SciPy's quickest routine for each problem in the same run."""

import itertools
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from timing import NASBENCH

BUILT_IN = ["DC", "EDGE", "exact", "LAPACK", "PHASE", "TRIP"]
ROUTINES = ["eigvalsh", "eigvalsh_tridiagonal", "eigvals_banded", "eigsh"]
PROGRAM = Path(__file__).with_name("scipy_method.py")


def described(row: dict[str, Any]) -> str:
    return f"{row['method']}: {row['digits']:.1f} in {1e3 * row['seconds']:.0f} ms"


def main() -> None:
    peers = [f"cmd:run={sys.executable} -B '{PROGRAM}' {routine}:entries=1:name={routine}" for routine in ROUTINES]
    command = [NASBENCH, "--suite", "--methods", ",".join(BUILT_IN + peers), "--format", "json"]
    records = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)["records"]
    print("| problem | SciPy's quickest | the quickest here that is as accurate | SciPy's time over it "
          "| the quickest with 15 digits |\n|---|---|---|--:|---|")
    for problem, group in itertools.groupby(records, lambda row: row["problem"]):
        rows = sorted((row for row in group if row["status"] == "ok"), key=lambda row: row["seconds"])
        own = [row for row in rows if row["method"] in BUILT_IN]
        peer = next((row for row in rows if row not in own), None)
        full = next(row for row in own if row["digits"] >= 15)
        if peer is None:
            print(f"| {problem} | none | | | {described(full)} |")
            continue
        match = next(row for row in own if row["digits"] >= min(15, peer["digits"] - 0.3))
        print(f"| {problem} | {described(peer)} | {described(match)} | {peer['seconds'] / match['seconds']:.2g} "
              f"| {'the same' if full is match else described(full)} |")


if __name__ == "__main__":
    main()
