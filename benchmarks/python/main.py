"""Runs the benchmarks, and writes their results and tables to benchmarks/target/results."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path

import kernel_speed
import map_speed
import spark_speed
from jvm import RESULTS, Result

Suite = tuple[Callable[[], list[Result]], Callable[[list[Result]], str]]


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument(
        "suites", nargs="*", help="map, kernels, transform or learners; default: all"
    )
    parser.add_argument("--quick", action="store_true", help="only check that they run")
    parser.add_argument("--data", type=Path, help="the folder that holds uci/, for the learners")
    options = parser.parse_args()
    quick = options.quick
    suites: dict[str, Suite] = {
        "map": (lambda: map_speed.measure(quick), map_speed.report),
        "kernels": (lambda: kernel_speed.measure(quick), kernel_speed.report),
        "transform": (lambda: spark_speed.measure_transform(quick), spark_speed.report_transform),
    }
    if options.data:
        suites["learners"] = (
            lambda: spark_speed.measure_learners(quick, options.data),
            spark_speed.report_learners,
        )
    if unknown := set(options.suites) - set(suites):
        parser.error(
            f"cannot run {', '.join(unknown)}: check the name, and give --data if it needs data"
        )
    RESULTS.mkdir(parents=True, exist_ok=True)
    for name in options.suites or suites:
        measure, report = suites[name]
        results = measure()
        (RESULTS / f"{name}.json").write_text(json.dumps(results, indent=1))
        tables = report(results)
        (RESULTS / f"{name}.md").write_text(tables)
        print(tables, flush=True)


if __name__ == "__main__":
    main()
