"""The command that the package carries: `nasbench`, or `python -m nasbench`."""

import os
import signal
import sys

from ._library import PREFIX


def main() -> None:
    # Python ignores these, and the command would inherit that.
    for number in [signal.SIGPIPE, signal.SIGXFSZ]:
        signal.signal(number, signal.SIG_DFL)
    os.environ.setdefault("NASBENCH_PYTHON", sys.executable)
    os.execv(PREFIX / "bin/nasbench", ["nasbench", *sys.argv[1:]])


if __name__ == "__main__":
    main()
