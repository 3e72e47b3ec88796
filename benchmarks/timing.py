"""Times nasbench as a whole cold process."""

import csv
import io
import os
import subprocess
import time
from dataclasses import dataclass
from typing import Callable, Optional

NASBENCH = os.environ["NASBENCH"]


@dataclass
class Timing:
    seconds: float  # the least of the runs, which other load disturbs least
    method: str
    warns: bool


def least_seconds(work: Callable[[], object], budget: float = 1.5) -> float:
    """Of up to five runs, or of those that fit in the budget."""
    runs: list[float] = []
    while len(runs) < 5 and sum(runs) < budget:
        start = time.perf_counter()
        work()
        runs.append(time.perf_counter() - start)
    return min(runs)


def time_eig(arguments: list[str], limit: float = 600) -> Optional[Timing]:
    """None if the command refuses, or takes longer than the limit."""
    command = [NASBENCH, "eig", "--no-cache", *arguments]
    runs = []
    try:
        least = least_seconds(lambda: runs.append(subprocess.run(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, timeout=limit, check=True)))
    except subprocess.SubprocessError:
        return None
    method, _, verdict = runs[-1].stderr.rsplit("nasbench: ", 1)[1].partition(",")
    return Timing(least, method.split()[-1], method.startswith("warning") or not verdict)


def seconds(symbol: str, n: str, *arguments: str) -> float:
    timing = time_eig(["--symbol", symbol, "--n", n, *arguments])
    assert timing is not None, symbol
    return timing.seconds


def speed_record(symbol: str, method: str) -> dict[str, str]:
    """What `nasbench speed` measures at n = 1e8, on one thread."""
    command = [NASBENCH, "speed", "--symbol", symbol, "--methods", method, "--n", "1e8", "--threads", "1"]
    printed = subprocess.run([*command, "--format", "csv"], capture_output=True, text=True, check=True).stdout
    return next(row for row in csv.DictReader(io.StringIO(printed)) if row["method"] == method)
