"""The other kernels and projections, beside RBF on Fastfood."""

from jvm import Result, run_main
from tables import table


def measure(quick: bool) -> list[Result]:
    return run_main("speed.KernelBenchmark", [1 if quick else 200])


def report(results: list[Result]) -> str:
    rows = [
        [r["kernel"], r["projection"], r["micros"], r["micros"] / results[0]["micros"]]
        for r in results
    ]
    header = ["kernel", "projection", "µs a row", "against rbf on fastfood"]
    return table("Kernels and projections, at d = 128 and 4,096 components in double", header, rows)
