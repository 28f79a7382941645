"""Runs the ready-made job on the public tables."""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import timeline
from jvm import MODULE, RESULTS, Result

OURS = "spark-fastfood"
QUICK = "effort quick"
EARLIER = "earlier checkout"
SEEDS = [1, 2, 3]
SCRATCH = RESULTS.parent / "models"
LABELS = {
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


class Table(NamedTuple):
    """A large one is fitted in a heap of 4 GB, and its fit gets a timeline."""

    name: str
    label: str
    task: str
    training: Path
    test: Path
    large: bool = False
    separate_executor: bool = False

    @staticmethod
    def in_folder(folder: Path, name: str, label: str, task: str, form: str = "csv.gz") -> "Table":
        training, test = (folder / f"{name}.{part}.{form}" for part in ("train", "test"))
        return Table(name, label, task, training, test)

    def head(self) -> "Table":
        """A copy of its first rows, for a quick run."""
        SCRATCH.mkdir(parents=True, exist_ok=True)
        short = Table.in_folder(SCRATCH, self.name, self.label, self.task)
        for whole, part in ((self.training, short.training), (self.test, short.test)):
            pd.read_csv(whole, nrows=200).to_csv(part, index=False)
        return short


def tables(data: Path, names: list[str], quick: bool) -> list[Table]:
    """Those of the panel, Forest and the flights. A quick run gets the head of one."""
    if quick:
        return [tables(data, ["diamonds"], quick=False)[0].head()]
    large = [
        Table.in_folder(data / "uci", "forest", "Cover_Type", "regression"),
        Table.in_folder(data / "large", "flights3m", "delay", "regression", "parquet"),
    ]
    known = {one.name: one._replace(large=True) for one in large}
    known |= {name: Table.in_folder(data / "panel", name, *LABELS[name]) for name in LABELS}
    return [known[name] for name in names]


def checkouts() -> dict[str, Path]:
    earlier = os.environ.get("EARLIER_CHECKOUT")
    return {OURS: MODULE.parent} | ({EARLIER: Path(earlier)} if earlier else {})


def run(checkout: Path, *arguments: object) -> tuple[str, float]:
    """What the job printed, and the whole command's seconds."""
    started = time.perf_counter()
    command = [checkout / "bin" / "fastfood", *arguments]
    finished = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if finished.returncode:
        raise SystemExit(finished.stderr)
    return finished.stdout, time.perf_counter() - started


@cache
def build(checkout: Path) -> None:
    """The first train builds, and archives Spark's classes."""
    if "FASTFOOD_NO_ARCHIVE" not in os.environ:
        SCRATCH.mkdir(parents=True, exist_ok=True)
        (SCRATCH / "first.csv").write_text("x,y\n" + "".join(f"{i % 7},{i}.5\n" for i in range(30)))
        run(checkout, "train", "--input", SCRATCH / "first.csv", "--sigma", 1)


def train(table: Table, learner: str = OURS, seed: int = SEEDS[0]) -> Result:
    """With only the label, the task and the seed. Suites of one run share the fits."""
    return train_once(table, learner, seed)


@cache
def train_once(table: Table, learner: str, seed: int) -> Result:
    checkout = checkouts()[EARLIER if learner == EARLIER else OURS]
    build(checkout)
    model = SCRATCH / learner.replace(" ", "-") / f"{table.training.name}-{seed}"
    arguments = ["--input", table.training, "--test", table.test, "--model", model, "--seed", seed]
    arguments += ["--label", table.label, "--task", table.task]
    arguments += {OURS: ["--export", f"{model}.zip"], QUICK: ["--effort", "quick"]}.get(learner, [])
    with tempfile.TemporaryDirectory() as logs:
        watched = ["--driver-memory", "4g", *timeline.flags(Path(logs), table.separate_executor)]
        spark = watched if table.large else []
        printed, seconds = run(checkout, *spark, "train", "--json", "--overwrite", *arguments)
        driver = timeline.read(Path(logs)) if table.large else {}
    job = json.loads(printed)
    error = job["rmse"] if "rmse" in job else 1 - job["accuracy"]
    result = {"set": table.name, "learner": learner, "seed": seed, "error": error}
    result |= {"seconds": seconds, **driver}
    print(json.dumps(result), file=sys.stderr, flush=True)
    return {**result, "model": str(model), "job": job}
