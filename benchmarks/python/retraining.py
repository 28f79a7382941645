"""Two ways to spend less time than a full fit: a refit of an earlier model, and a time limit."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

import job
from jvm import Result
from tables import table

SETS = ["protein", "forest"]
# The rows have grown by a tenth since the earlier model's fit.
EARLIER_SHARE = 10 / 11
TIME_SHARES = [0.25, 0.5]


def train(one: job.Table, *flags: object) -> Result:
    files = ["--input", one.training, "--test", one.test, "--overwrite"]
    spark = ["--driver-memory", "4g"] if one.large else []
    printed, seconds = job.run(job.checkouts()[job.OURS], *spark, "train", "--json", *files, *flags)
    return {"set": one.name, "error": json.loads(printed)["rmse"], "seconds": seconds}


def predictions(one: job.Table, model: object) -> pd.Series:
    output = job.SCRATCH / "predictions.parquet"
    files = ["--model", model, "--input", one.test, "--output", output]
    job.run(job.checkouts()[job.OURS], "predict", "--overwrite", *files)
    return pd.read_parquet(output)["prediction"]


def refit(one: job.Table, fresh: Result) -> Result:
    rows = pd.read_csv(one.training)
    fewer = one._replace(name=f"{one.name}-fewer", training=job.SCRATCH / f"{one.name}-fewer.csv")
    rows.sample(frac=EARLIER_SHARE, random_state=0).to_csv(fewer.training, index=False)
    earlier, refitted = job.train(fewer)["model"], job.SCRATCH / "refitted"
    result = train(one, "--from", earlier, "--model", refitted)
    before = predictions(one, earlier)
    moved = [np.linalg.norm(predictions(one, new) - before) for new in (refitted, fresh["model"])]
    return {**result, "fit": "refit", "moved": float(moved[0] / moved[1])}


def limited(one: job.Table, seconds: int) -> Result:
    result = train(one, "--label", one.label, "--task", one.task, "--max-seconds", seconds)
    return {**result, "fit": f"at most {seconds} s"}


def measure(quick: bool, data: Path) -> list[Result]:
    results = []
    for one in job.tables(data, SETS, quick):
        fresh = job.train(one)
        results += [{**fresh, "fit": "fresh"}, refit(one, fresh)]
        if one.large or quick:
            results += [limited(one, 1 + int(share * fresh["seconds"])) for share in TIME_SHARES]
    return results


def report(results: list[Result]) -> str:
    rows = [
        [r["set"], r["fit"], f"{r['error']:.4g}", r["seconds"], r.get("moved", "")] for r in results
    ]
    header = ["set", "fit", "test RMSE", "seconds", "predictions moved, over a fresh fit's"]
    return table("The whole command, after a tenth more rows or with a time limit", header, rows)
