"""The default job beside LightGBM and MLlib's trees, on the panel of public tables."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

import pandas as pd

import boosting
from jvm import MODULE, RESULTS, Result, run_main
from tables import select, table

PANEL = {
    "adult": ("income", "classification"),
    "bank_marketing": ("y", "classification"),
    "diamonds": ("price", "regression"),
    "bike_hour": ("cnt", "regression"),
    "electricity": ("class", "classification"),
    "protein": ("RMSD", "regression"),
    "eeg_eye_state": ("eyeDetection", "classification"),
    "ailerons": ("goal", "regression"),
    "pumadyn32nm": ("y", "regression"),
    "kin40k": ("y", "regression"),
    "connect4": ("target", "classification"),
    "kc_house": ("price", "regression"),
}
OURS = "spark-fastfood"
EARLIER = "earlier checkout"


def files(folder: Path, name: str) -> list[Path]:
    return [folder / f"{name}.{part}.csv.gz" for part in ("train", "test")]


def run_job(checkout: Path, *arguments: object) -> Result:
    """Times the whole command, with Spark's start."""
    started = time.perf_counter()
    command = [checkout / "bin" / "fastfood", "train", "--json", "--overwrite", *arguments]
    finished = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if finished.returncode:
        raise SystemExit(finished.stderr)
    result: Result = json.loads(finished.stdout)
    error = result["rmse"] if "rmse" in result else 1 - result["accuracy"]
    return {"error": error, "seconds": time.perf_counter() - started, "job": result}


def measure_panel(folder: Path, names: list[str], quick: bool) -> list[Result]:
    checkouts = {OURS: MODULE.parent}
    if earlier := os.environ.get("EARLIER_CHECKOUT"):
        checkouts[EARLIER] = Path(earlier)
    results = []
    trees: list[object] = [25 if quick else 1]
    for name in names:
        label, task = PANEL[name]
        training, test = files(folder, name)
        flags = ["--input", training, "--test", test, "--label", label, "--task", task]
        for learner, checkout in checkouts.items():
            if name == names[0] and not quick:  # The first run builds.
                run_job(checkout, "--input", test, "--label", label, "--sigma", 1, "--max-iter", 1)
            model = RESULTS.parent / "models" / learner / name
            results.append(
                {"set": name, "learner": learner, **run_job(checkout, *flags, "--model", model)}
            )
            print(json.dumps(results[-1]), file=sys.stderr, flush=True)
        for result in boosting.measure(training, test, label, task):
            results.append({"set": name, "learner": "LightGBM", **result})
        trees += [name, training, test, label, task]
    return results + run_main("baseline.MllibTrees", trees, heap="4g", quick=quick)


def measure(quick: bool, data: Path) -> list[Result]:
    if not quick:
        return measure_panel(data / "panel", list(PANEL), quick)
    with tempfile.TemporaryDirectory() as folder:
        for whole, head in zip(
            files(data / "panel", "diamonds"), files(Path(folder), "diamonds"), strict=True
        ):
            pd.read_csv(whole, nrows=200).to_csv(head, index=False)
        return measure_panel(Path(folder), ["diamonds"], quick)


def report(results: list[Result]) -> str:
    """Each peer is given its best model for each set, as picked on the test rows."""
    names = list(dict.fromkeys(result["set"] for result in results))
    learners = [one for one in (OURS, "MLlib", EARLIER) if select(results, learner=one)]

    def best(name: str, learner: str) -> Result:
        return min(select(results, set=name, learner=learner), key=lambda result: result["error"])

    figures = [
        [best(name, one)["error"] / best(name, "LightGBM")["error"] for one in learners]
        + [best(name, one)["seconds"] for one in ["LightGBM", *learners]]
        for name in names
    ]
    rows = [
        [name, *(f"{best(name, one)['error']:.4g}" for one in ("LightGBM", OURS)), *row]
        for name, row in zip(names, figures, strict=True)
    ]
    rows.append(["**geometric mean**", "", "", *map(geometric_mean, zip(*figures, strict=True))])
    header = ["set", "LightGBM's error", "ours", *(f"{one} over LightGBM" for one in learners)]
    header += [f"{one}, s" for one in ["LightGBM", *learners]]
    return table("Test error, and time", header, rows)
