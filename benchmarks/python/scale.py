"""Large tables beside LightGBM: the error, the time, and how much of it the driver works alone."""

import json
import sys
import time
from pathlib import Path

import lightgbm
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from sklearn.metrics import log_loss, root_mean_squared_error

import generated
import job
from jvm import RESULTS, Result
from tables import select, table

SIZES = [50_000, 500_000, 5_000_000]
TASKS = {"arm": "regression", "clicks": "classification"}


def generate(name: str, rows: int, quick: bool) -> tuple[job.Table, float]:
    """The table, and the least error that is possible on its test rows."""
    test_rows = min(100_000, 2 * rows)
    training, test = job.SCRATCH / f"{name}-{rows}", job.SCRATCH / f"{name}-test-{test_rows}"
    generated.write(name, rows, 0, training)
    loss = generated.write(name, test_rows, 1, test)
    one = job.Table(name, "y", TASKS[name], training, test, large=True, separate_executor=not quick)
    return one, loss**0.5 if one.task == "regression" else loss


def forecast() -> tuple[job.Table, float]:
    """Three years of many series, and the quarter that follows."""
    one = job.Table.in_folder(job.SCRATCH, "series", "y", "regression", "parquet")
    random = np.random.default_rng(0)
    generated.series(0, 156, random)[0].to_parquet(one.training, coerce_timestamps="us")
    future, losses = generated.series(156, 13, random)
    future.to_parquet(one.test, coerce_timestamps="us")
    return one._replace(large=True), float(losses.mean() ** 0.5)


def ours(one: job.Table, learner: str = job.OURS) -> Result:
    fit = job.train(one, learner)
    error = fit["job"]["rmse" if one.task == "regression" else "logLoss"]
    return {**fit, "rows": fit["job"]["trainRows"], "error": error}


def boosted(one: job.Table) -> Result:
    """The better on the test rows of its defaults, and of 500 larger trees that stop early."""
    parts = [pd.read_parquet(one.training), pd.read_parquet(one.test)]
    end = len(parts[0])
    inputs = pd.concat(parts, ignore_index=True)
    labels = inputs.pop(one.label).to_numpy(float)
    for name in list(inputs.select_dtypes(include="datetime")):
        dates = inputs[name].dt
        inputs[f"{name}_hour"], inputs[f"{name}_weekday"] = dates.hour, dates.weekday
        inputs[f"{name}_day_of_year"] = dates.dayofyear
        inputs[name] = inputs[name].astype("int64")
    for name in list(inputs.select_dtypes(exclude="number")):
        inputs[name] = inputs[name].astype("category")
    regression = one.task == "regression"
    common = {"objective": "regression" if regression else "binary", "verbose": -1}
    larger = {"num_iterations": 500, "num_leaves": 255 if regression else 63, "early_stopping": 20}
    order = np.random.default_rng(0).permutation(end)
    results = []
    for settings, held_out in (({}, 0), (larger, min(100_000, end // 10))):
        started = time.perf_counter()
        validation, known = (
            lightgbm.Dataset(inputs.iloc[rows], labels[rows])
            for rows in np.split(order, [held_out])
        )
        model = lightgbm.train(common | settings, known, valid_sets=[validation][:held_out])
        score = root_mean_squared_error if regression else log_loss
        error = float(score(labels[end:], model.predict(inputs.iloc[end:])))
        results.append((error, time.perf_counter() - started))
    error, seconds = min(results)
    best = {"set": one.name, "learner": "LightGBM", "rows": end, "error": error, "seconds": seconds}
    print(json.dumps(best), file=sys.stderr, flush=True)
    return best


def compare(one: job.Table, least: float) -> list[Result]:
    return [{**result, "least": least} for result in (ours(one), boosted(one))]


def measure(quick: bool, data: Path) -> list[Result]:
    if quick:
        return compare(*generate("clicks", 200, quick))
    forest, flights = job.tables(data, ["forest", "flights3m"], quick)
    results = [ours(one, learner) for one in (forest, flights) for learner in job.checkouts()]
    results += [boosted(flights), *compare(*forecast())]
    for name in TASKS:
        results += [r for rows in SIZES for r in compare(*generate(name, rows, quick))]
    return results


def plot(results: list[Result]) -> None:
    names = [name for name in TASKS if select(results, set=name)]
    figure = Figure(figsize=(8, 3), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        own = select(results, set=name)
        for learner in dict.fromkeys(result["learner"] for result in own):
            points = select(own, learner=learner)
            rows, errors = [r["rows"] for r in points], [r["error"] for r in points]
            axes.semilogx(rows, errors, "o-", label=learner)
        axes.axhline(own[0]["least"], color="grey", linestyle=":", label="least possible")
        measure_name = "RMSE" if TASKS[name] == "regression" else "log loss"
        axes.set(title=name, xlabel="Training rows", ylabel=f"Test {measure_name}")
    figure.axes[0].legend(frameon=False)
    figure.savefig(RESULTS / "rows.png", dpi=100)


def report(results: list[Result]) -> str:
    plot(results)
    columns = {"set": "set", "rows": "rows", "learner": "model", "error": "error"}
    columns |= {"least": "least possible", "seconds": "seconds", "alone": "driver alone, s"}
    columns |= {"on_100_cores": "on 100 cores, s", "to_driver_mb": "to the driver, MB"}
    columns |= {"shuffled_mb": "shuffled, MB", "driver_heap_mb": "driver's heap, MB"}
    shown = [{**result, "error": f"{result['error']:.4g}"} for result in results]
    rows = [[result.get(key) or "" for key in columns] for result in shown]
    return table("Test RMSE or log loss against the rows", list(columns.values()), rows)
