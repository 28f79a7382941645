"""The job on tables that are split as people use them, beside LightGBM's and CatBoost's errors."""

from pathlib import Path
from statistics import geometric_mean, median

import pandas as pd

import job
from jvm import Result
from tables import select, table

UNSTABLE = ["bike_later", "flights", "metro_traffic"]


def intervals(one: job.Table, model: str) -> Result:
    output = job.SCRATCH / "predictions.parquet"
    files = ["--model", model, "--input", one.test, "--output", output]
    job.run(job.checkouts()[job.OURS], "predict", "--interval", "--overwrite", *files)
    rows = pd.read_parquet(output)
    labels = pd.to_numeric(rows[one.label], errors="coerce").dropna()
    rows = rows.loc[labels.index]
    held = (rows["lower"] <= labels) & (labels <= rows["upper"])
    top = rows["prediction"] >= rows["prediction"].quantile(0.8)
    bias = rows["prediction"].mean() / labels.mean()
    return {"held": float(held.mean()), "heldAtTop": float(held[top].mean()), "bias": float(bias)}


def measure(quick: bool, data: Path) -> list[Result]:
    results = []
    for peers in pd.read_csv(data / "real" / "trees.tsv", sep="\t").to_dict("records"):
        one = job.Table(data / "real", peers["name"], peers["label"], peers["task"])
        if quick and one.name != "used_cars":
            continue
        one = one.head() if quick else one
        found = job.train(one)
        score = "rmse" if one.task == "regression" else "logLoss"
        linear = found["job"]["linear" + score[0].upper() + score[1:]]
        found = {**found, **peers, "error": found["job"][score], "linear": linear}
        results.append(found | (intervals(one, found["model"]) if score == "rmse" else {}))
    return results


def report(results: list[Result]) -> str:
    ratios = [r["error"] / min(r["lightgbm"], r["catboost"]) for r in results]
    rows = [
        [r["set"], *(f"{r[key]:.4g}" for key in ("lightgbm", "catboost", "error")), ratio]
        + [r["error"] / r["linear"], *(r.get(key, "") for key in ("held", "heldAtTop", "bias"))]
        for r, ratio in zip(results, ratios, strict=True)
    ]
    rows.append(["**geometric mean**", "", "", "", geometric_mean(ratios), "", "", "", ""])
    header = ["set", "LightGBM", "CatBoost", "ours", "over the better", "over the linear model"]
    header += ["labels in the intervals", "in the top fifth", "mean prediction over mean label"]
    return table("Test RMSE or log loss", header, rows)


def measure_seeds(quick: bool, data: Path) -> list[Result]:
    labels = pd.read_csv(data / "real" / "trees.tsv", sep="\t", index_col="name")["label"]
    sets = [job.Table(data / "real", name, labels[name], "regression") for name in UNSTABLE]
    if quick:
        return [job.train(job.tables(data, [], quick)[0])]
    seeds = [(), *(("--seed", seed) for seed in range(1, 5))]
    return [job.train(one, job.OURS, *flags) for one in sets for flags in seeds]


def report_seeds(results: list[Result]) -> str:
    rows = []
    for name in dict.fromkeys(result["set"] for result in results):
        errors = [result["error"] for result in select(results, set=name)]
        middle = median(errors)
        rows.append([name, middle, min(errors) / middle, max(errors) / middle])
    return table("Over five seeds", ["set", "median RMSE", "least over that", "most"], rows)
