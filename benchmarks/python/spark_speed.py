"""The transformer and the learners, through Spark."""

from pathlib import Path

from jvm import Result, run_main
from tables import select, table


def measure_transform(quick: bool) -> list[Result]:
    arguments = [10**6, "32/2048"] if quick else [2 * 10**8, "128/2048", "1024/16384"]
    return run_main("speed.TransformBenchmark", arguments, heap="1g", quick=quick)


def report_transform(results: list[Result]) -> str:
    header = ["d / n", "cores", "`transform`, rows/s", "empty UDF, rows/s", "map alone, rows/s"]
    header += ["time over map plus UDF", "time for ten times the rows"]
    rows = [
        [
            r["shape"],
            r["cores"],
            *(r["rows"] / r[part] for part in ("transform", "emptyUdf", "map")),
            r["transform"] / (r["map"] + r["emptyUdf"]),
            r["tenfold"] / r["transform"] or "",
        ]
        for r in results
    ]
    return table("To the noop sink, in a heap of 1 GB", header, rows)


def measure_learners(quick: bool, data: Path) -> list[Result]:
    return run_main("speed.LearnerBenchmark", [data, 64 if quick else 1], heap="14g", quick=quick)


def report_learners(results: list[Result]) -> str:
    text = ""
    for kind, error in (("regression", "test RMSE"), ("classification", "test error rate")):
        fits = select(results, kind=kind)
        rows = [
            [r["learner"], r["seconds"], fits[-1]["seconds"] / r["seconds"], r["error"]]
            for r in fits
        ]
        text += table(f"Forest, {kind}", ["learner", "seconds", "times as fast", error], rows)
    rows = [
        [r["rows"], r["cores"], r["seconds"], 1e6 * r["seconds"] / r["rows"]]
        for r in select(results, kind="pass")
    ]
    text += table("One pass", ["rows", "cores", "seconds", "µs a row"], rows)
    rows = [
        [r["rows"], r["sigma"], r["passes"], r["tuned"], r["given"], r["tuned"] / r["given"]]
        for r in select(results, kind="tuning")
    ]
    return text + table(
        "Tuning", ["rows", "σ chosen", "passes", "tuned, s", "σ and λ given, s", "ratio"], rows
    )
