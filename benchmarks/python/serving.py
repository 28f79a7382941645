"""One raw row without Spark, beside CatBoost and a one-row DataFrame; and raw rows in bulk."""

import time
from pathlib import Path
from statistics import median

import catboost
import pandas as pd

import job
from jvm import Result, run_main
from tables import table


def catboost_micros(one: job.Table, quick: bool) -> float:
    """Its default 1,000 trees, given a list of cells that are already typed: its quickest way."""
    inputs = pd.read_csv(one.training, nrows=20_000)
    labels = inputs.pop(one.label)
    texts = list(inputs.select_dtypes(exclude="number").columns)
    inputs[texts] = inputs[texts].fillna("")
    learner = (
        catboost.CatBoostRegressor if one.task == "regression" else catboost.CatBoostClassifier
    )
    model = learner(iterations=10 if quick else None, verbose=False, allow_writing_files=False)
    model.fit(inputs, labels, cat_features=texts)
    micros = []
    for row in inputs.head(3000).to_numpy().tolist():
        started = time.perf_counter()
        model.predict(row, thread_count=1)
        micros.append(1e6 * (time.perf_counter() - started))
    return median(micros)


def measure(quick: bool, data: Path) -> list[Result]:
    sets = job.tables(data, ["adult", "diamonds", "forest"], quick)
    results = []
    for one in sets:
        arguments = [job.train(one)["model"] + ".zip", one.test, 100 if quick else 30_000]
        served = run_main("speed.ServingBenchmark", arguments, quick=quick)[0]
        results.append({"set": one.name, **served, "catboost": catboost_micros(one, quick)})
    for learner, checkout in job.checkouts().items():
        pairs = [part for one in sets for part in (job.train(one, learner)["model"], one.test)]
        arguments = [100 if quick else 100_000, *pairs]
        timed = run_main("speed.RawRowsBenchmark", arguments, quick=quick, library=checkout)
        for result, found in zip(results, timed, strict=True):
            result[learner] = found
    return results


def report(results: list[Result]) -> str:
    learners = [learner for learner in (job.OURS, job.EARLIER) if learner in results[0]]
    header = ["set", "load and first row, s", "median", "99th percentile", "CatBoost's median"]
    header += [f"{one}: {way}" for way in ("one-row DataFrame", "in bulk") for one in learners]
    rows = [
        [r[key] for key in ("set", "first", "median", "p99", "catboost")]
        + [r[learner][way] for way in ("oneRow", "bulk") for learner in learners]
        for r in results
    ]
    return table("Microseconds for a raw row", header, rows)
