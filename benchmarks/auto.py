"""Sets `auto` beside the quickest method, named outright, that is as accurate."""

import math

from timing import time_eig

METHODS = ["exact", "PHASE", "LAPACK", "TRIP", "DC", "EDGE"]
SIZES = [10, 100, 500, 1000, 2000]
GAUSSIAN = "band:" + ",".join(repr(math.exp(-(k / 10)**2 / 2)) for k in range(380))
PROBLEMS = [
    ["fl:2"], ["fl:16"], ["fn:3,2"], ["kms:0.5"], ["ar1:0.99"], ["band:1,1,1"],
    ["band:40,-9,-4,-2,-1,-0.5,-0.25,-0.12,-0.06"], ["fl:2", "--precond", "fl:1"],
    ["kms:0.5", "--precond", "band:3,1"], ["arma:ar=0.5,0.2:ma=0.3"], ["arma:ar=1,-0.8"], ["frac:1.5"],
    ["frac:-0.5"], ["expr:t^2"], ["expr:exp(-cos(t))"], ["expr:1/(1.001-cos(t))"], ["expr:t+1+sign(t-1)"],
    ["expr:14*sqrt(2*pi)*exp(-(14*t)^2/2)"], [GAUSSIAN], ["frac:1.5", "--tolerance", "1e-12"],
    ["band:1,1,1", "--tolerance", "1e-12"], ["frac:1.5", "--index", "1"], ["band:1,1,1", "--index", "1,n"],
]


def share_of_allowance(problem: list[str], n: int) -> tuple[float, str]:
    """The time of auto, over twice that of its best rival plus 50 ms."""
    arguments = ["--n", str(n), "--symbol", *problem]
    auto = time_eig(arguments)
    assert auto is not None, arguments
    rivals = [time_eig([*arguments, "--method", method], 1 + 2 * auto.seconds) for method in METHODS]
    best = min((rival for rival in rivals if rival and (rival.method == auto.method or not rival.warns)),
               key=lambda rival: rival.seconds)
    return (auto.seconds / (2 * best.seconds + 0.05),
            f"n = {n}: {auto.method} in {auto.seconds:.3f} s, against {best.method} in {best.seconds:.3f} s")


def main() -> None:
    print("auto, over twice the best named method plus 50 ms (target <= 1), at its worst n")
    for problem in PROBLEMS:
        share, case = max(share_of_allowance(problem, n) for n in SIZES)
        print(f"{share:5.2f}  {' '.join(problem)[:36]:36}  {case}", flush=True)


if __name__ == "__main__":
    main()
