"""Times nasbench as a whole cold process."""

import os
import subprocess
import time
from dataclasses import dataclass
from typing import Optional

NASBENCH = os.environ["NASBENCH"]


@dataclass
class Timing:
    seconds: float  # the least of the runs, which other load disturbs least
    method: str
    warns: bool


def time_eig(arguments: list[str], limit: float = 600) -> Optional[Timing]:
    """None if the command refuses, or takes longer than the limit."""
    command = [NASBENCH, "eig", "--no-cache", *arguments]
    runs: list[float] = []
    while len(runs) < 5 and sum(runs) < 1.5:
        start = time.perf_counter()
        try:
            done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                                  timeout=limit)
        except subprocess.TimeoutExpired:
            return None
        runs.append(time.perf_counter() - start)
        if done.returncode != 0:
            return None
    method, _, verdict = done.stderr.rsplit("nasbench: ", 1)[1].partition(",")
    return Timing(min(runs), method.split()[-1], method.startswith("warning") or not verdict)
