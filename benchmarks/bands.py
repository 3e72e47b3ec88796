"""Doubling and the round trip, beside LAPACK and a plain fill."""

from timing import seconds, speed_record

WIDE = "band:1,.3,-.2,.4,1,.5,.1,-.7,.3"
BLOCKS = "block:1,.3,.2,.3,-1,.5,.2,.5,.4:.7,.1,-.4,.3,.9,.2,-.5,.6,.8"
MONTHLY = "arma:ar=0.5" + ",0" * 10 + ",0.7,-0.35:ma=0.3" + ",0" * 10 + ",0.4,0.12"
UNIT_ROOTS = "arma:ma=-1" + ",0" * 10 + ",-1,1"


def main() -> None:
    print("exact at n = 1e12, the slowest of j = 1, n/3 and n, over LAPACK at 4096 (target <= 1)")
    for symbol in ["band:1,1,1", WIDE, "fl:8", WIDE + "i"]:
        own = max(seconds(symbol, "1e12", "--method", "exact", "--index", j) for j in ["1", "333333333333", "n"])
        baseline = seconds(symbol, "4096", "--method", "LAPACK")
        print(f"{own / baseline:6.2f}  {own:.3f} s  {baseline:.3f} s  {symbol}", flush=True)
    print("LAPACK over auto, all of n = 32768")
    for symbol, target in [("band:1,1,1", 100), ("band:0,0.3,-0.2,0.4,1", 30), (BLOCKS, 30)]:
        own, baseline = seconds(symbol, "32768"), seconds(symbol, "32768", "--method", "LAPACK")
        print(f"{baseline / own:6.0f} (target >= {target})  {own:.3f} s  {baseline:.1f} s  {symbol[:30]}", flush=True)
    print("auto, all of n = 20000 (target <= 2 s)")
    for symbol in ["band:1" + ",1" * 8, "band:1" + ",1" * 16, MONTHLY, UNIT_ROOTS]:
        print(f"{seconds(symbol, '20000'):6.2f} s  {symbol[:30]}", flush=True)
    print("TRIP at n = 1e8 on one thread, over the fill (target <= 100, in under 64 MB)")
    for symbol in ["band:1,1,1", "band:2,0,-1", "block:0,1,1,0:0,1.2,0,0"]:
        row = speed_record(symbol, "TRIP")
        own, fill, peak = (float(row[key]) for key in ["eval_seconds", "fill_seconds", "peak_megabytes"])
        print(f"{own / fill:6.0f}  {own:.2f} s  {fill:.3f} s  {peak:.0f} MB  {symbol}", flush=True)


if __name__ == "__main__":
    main()
