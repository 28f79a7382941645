"""The job on tables that are split as people use them, beside LightGBM's and CatBoost's errors."""

from pathlib import Path
from statistics import geometric_mean, mean

import pandas as pd

import job
from jvm import Result
from tables import table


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
        one = job.Table.in_folder(data / "real", peers["name"], peers["label"], peers["task"])
        if quick and one.name != "used_cars":
            continue
        one = one.head() if quick else one
        fits = [job.train(one, job.OURS, seed) for seed in job.SEEDS[: 1 if quick else None]]
        score = "rmse" if one.task == "regression" else "logLoss"
        linear = fits[0]["job"]["linear" + score[0].upper() + score[1:]]
        error = mean(fit["job"][score] for fit in fits)
        found = {**fits[0], **peers, "error": error, "linear": linear}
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
    return table("Test RMSE or log loss, as the mean over the seeds", header, rows)
