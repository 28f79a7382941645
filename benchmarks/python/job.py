"""Runs the ready-made job on the public tables."""

import json
import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from jvm import MODULE, RESULTS, Result

OURS = "spark-fastfood"
QUICK = "effort quick"
EARLIER = "earlier checkout"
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
    folder: Path
    name: str
    label: str
    task: str

    @property
    def training(self) -> Path:
        return self.folder / f"{self.name}.train.csv.gz"

    @property
    def test(self) -> Path:
        return self.folder / f"{self.name}.test.csv.gz"

    def head(self) -> "Table":
        """A copy of its first rows, for a quick run."""
        SCRATCH.mkdir(parents=True, exist_ok=True)
        short = self._replace(folder=SCRATCH)
        for whole, part in ((self.training, short.training), (self.test, short.test)):
            pd.read_csv(whole, nrows=200).to_csv(part, index=False)
        return short


def tables(data: Path, names: list[str], quick: bool) -> list[Table]:
    """Those of the panel, and Forest. A quick run gets the head of one."""
    if quick:
        return [tables(data, ["diamonds"], quick=False)[0].head()]
    forest = Table(data / "uci", "forest", "Cover_Type", "regression")
    return [forest if n == "forest" else Table(data / "panel", n, *LABELS[n]) for n in names]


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


@cache
def train(table: Table, learner: str = OURS, *flags: object) -> Result:
    """With only the label and the task. Suites of one run share the fits."""
    checkout = checkouts()[EARLIER if learner == EARLIER else OURS]
    build(checkout)
    model = SCRATCH / learner.replace(" ", "-") / "".join(map(str, (table.name, *flags)))
    arguments = ["--input", table.training, "--test", table.test, "--model", model, *flags]
    arguments += ["--label", table.label, "--task", table.task]
    arguments += {OURS: ["--export", f"{model}.zip"], QUICK: ["--effort", "quick"]}.get(learner, [])
    printed, seconds = run(checkout, "train", "--json", "--overwrite", *arguments)
    job = json.loads(printed)
    error = job["rmse"] if "rmse" in job else 1 - job["accuracy"]
    result = {"set": table.name, "learner": learner, "error": error, "seconds": seconds}
    print(json.dumps(result), file=sys.stderr, flush=True)
    return {**result, "model": str(model), "job": job}
