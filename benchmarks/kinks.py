"""PHASE at kinks and poles, beside LAPACK's dense solve and a plain fill."""

import tempfile
from pathlib import Path

from timing import seconds, speed_record


def main() -> None:
    baseline = seconds("frac:1.5", "4096", "--method", "LAPACK")
    print(f"Cold, over LAPACK's dense solve at 4096, which takes {baseline:.2f} s")
    own = seconds("frac:1.5", "1e12", "--index", "1,n")
    print(f"{own / baseline:6.2f} (target <= 0.3)  {own:.2f} s  frac:1.5, both ends at n = 1e12", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        sink = Path(folder) / "sink.npy"
        sink.symlink_to("/dev/null")
        for symbol in ["frac:1.5", "fgn:0.75", "expr:t^2"]:
            own, row = seconds(symbol, "1e8", "--output", str(sink)), speed_record(symbol, "PHASE")
            print(f"{own / baseline:6.2f} (target <= 3)  {own:.2f} s  {symbol}, all at n = 1e8, in "
                  f"{float(row['peak_megabytes']):.0f} MB (<= 200); a second pass over the fill: "
                  f"{float(row['eval_over_fill']):.2f} (<= 2)", flush=True)


if __name__ == "__main__":
    main()
