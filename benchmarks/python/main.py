"""Runs the benchmarks, and writes their results, tables and plots to benchmarks/target/results."""

import argparse
import json
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import kernel_speed
import map_speed
import paper_accuracy
import paper_curves
import paper_images
import race
import real_tables
import retraining
import scale
import serving
import spark_speed
import table_accuracy
import text_scale
import wide
from jvm import RESULTS, Result


class Suite(NamedTuple):
    """If `folder` names an option, `measure` takes its value after `quick`."""

    group: str
    measure: Callable[..., list[Result]]
    report: Callable[[list[Result]], str]
    folder: str | None = None


SUITES = {
    "panel": Suite("tables", table_accuracy.measure, table_accuracy.report, "data"),
    "mllib": Suite("tables", table_accuracy.measure_mllib, table_accuracy.report, "data"),
    "real": Suite("tables", real_tables.measure, real_tables.report, "data"),
    "seeds": Suite("tables", table_accuracy.measure_seeds, table_accuracy.report_seeds, "data"),
    "race": Suite("tables", race.measure, race.report, "data"),
    "scale": Suite("tables", scale.measure, scale.report, "data"),
    "retraining": Suite("tables", retraining.measure, retraining.report, "data"),
    "wide": Suite("vectors", wide.measure, wide.report, "data"),
    "pixels": Suite("vectors", wide.measure_pixels, wide.report_pixels, "fashion"),
    "serving": Suite("speed", serving.measure, serving.report, "data"),
    "text": Suite("speed", text_scale.measure, text_scale.report),
    "map": Suite("speed", map_speed.measure, map_speed.report),
    "kernels": Suite("speed", kernel_speed.measure, kernel_speed.report),
    "transform": Suite("speed", spark_speed.measure_transform, spark_speed.report_transform),
    "learners": Suite("speed", spark_speed.measure_learners, spark_speed.report_learners, "data"),
    "approximation": Suite(
        "paper", paper_curves.measure_approximation, paper_curves.report_approximation
    ),
    "accuracy": Suite("paper", paper_accuracy.measure, paper_accuracy.report, "data"),
    "width": Suite("paper", paper_curves.measure_width, paper_curves.report_width, "data"),
    "cifar": Suite(
        "paper", paper_images.measure, partial(paper_images.report, "CIFAR-10"), "cifar"
    ),
    "fashion": Suite(
        "paper", paper_images.measure, partial(paper_images.report, "Fashion-MNIST"), "fashion"
    ),
}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    groups = {suite.group for suite in SUITES.values()}
    parser.add_argument(
        "suites",
        nargs="*",
        help=f"tables, vectors, speed, paper, or any of {', '.join(SUITES)}; default: all",
    )
    parser.add_argument("--quick", action="store_true", help="only check that they run")
    parser.add_argument("--saved", action="store_true", help="report the last run's results again")
    parser.add_argument("--data", type=Path, help="the folder that holds the data sets")
    parser.add_argument("--cifar", type=Path, help="CIFAR-10 as {train,test}/CLASS/NAME.png")
    parser.add_argument("--fashion", type=Path, help="Fashion-MNIST's four .gz files")
    options = parser.parse_intermixed_args()
    if unknown := set(options.suites) - set(SUITES) - groups:
        parser.error(f"there is no suite {', '.join(sorted(unknown))}; see --help")
    if options.quick:
        # A quick job is over before the optimising compiler would pay.
        os.environ["SPARK_SUBMIT_OPTS"] = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
        options.cifar = options.cifar or paper_images.make_up_png(RESULTS.parent / "png")
        options.fashion = options.fashion or paper_images.make_up_idx(RESULTS.parent / "idx")
    for name, suite in SUITES.items():
        folder = suite.folder and getattr(options, suite.folder)
        if folder and not folder.is_dir():
            parser.error(f"--{suite.folder} {folder} is not a folder")
        if suite.folder and not (folder or options.saved) and name in options.suites:
            parser.error(f"{name} needs --{suite.folder}")
    return options


def measure(suite: Suite, options: argparse.Namespace) -> list[Result]:
    if suite.folder is None:
        return suite.measure(options.quick)
    folder = getattr(options, suite.folder)
    return suite.measure(options.quick, folder) if folder else []


def main() -> None:
    options = parse()
    RESULTS.mkdir(parents=True, exist_ok=True)
    for name, suite in SUITES.items():
        if options.suites and not {name, suite.group} & set(options.suites):
            continue
        saved = RESULTS / f"{name}.json"
        if options.saved:
            results = json.loads(saved.read_text()) if saved.exists() else []
        else:
            results = measure(suite, options)
        if not results:
            cause = "has no saved results" if options.saved else f"needs --{suite.folder}"
            print(f"{name} {cause}, and is left out.", file=sys.stderr)
            continue
        saved.write_text(json.dumps(results, indent=1))
        tables = suite.report(results)
        (RESULTS / f"{name}.md").write_text(tables)
        print(tables, flush=True)


if __name__ == "__main__":
    main()
