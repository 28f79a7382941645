"""Large tables beside LightGBM: the error, the time, and how much of it the driver works alone."""

import json
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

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


class Large(NamedTuple):
    name: str
    label: str
    task: str
    training: Path
    test: Path
    least: float | None = None


def generate(name: str, rows: int) -> Large:
    test_rows = min(100_000, 2 * rows)
    training, test = job.SCRATCH / f"{name}-{rows}", job.SCRATCH / f"{name}-test-{test_rows}"
    generated.write(name, rows, 0, training)
    loss = generated.write(name, test_rows, 1, test)
    least = loss**0.5 if TASKS[name] == "regression" else loss
    return Large(name, "y", TASKS[name], training, test, least)


def flights(data: Path) -> Large:
    training, test = (data / "large" / f"flights3m.{part}.parquet" for part in ("train", "test"))
    return Large("flights3m", "delay", "regression", training, test)


def timeline(event_log: Path) -> Result:
    """From the first task to the application's end. On 100 cores only the tasks would shrink."""
    events = [json.loads(line) for line in event_log.read_text().splitlines()]
    tasks = [event for event in events if "Task Metrics" in event]
    spans = sorted((t["Task Info"]["Launch Time"], t["Task Info"]["Finish Time"]) for t in tasks)
    idle, frontier = 0, spans[0][0]
    for start, end in [*spans, (events[-1].get("Timestamp", 0), 0)]:
        idle += max(0, start - frontier)
        frontier = max(frontier, end)
    metrics = [task["Task Metrics"] for task in tasks]
    shuffled = sum(m["Shuffle Write Metrics"]["Shuffle Bytes Written"] for m in metrics)
    return {
        "alone": idle / 1e3,
        "on_100_cores": (idle + sum(end - start for start, end in spans) / 100) / 1e3,
        "to_driver_mb": sum(m["Result Size"] for m in metrics) / 1e6,
        "shuffled_mb": shuffled / 1e6,
    }


def ours(one: Large, learner: str) -> Result:
    checkout = job.checkouts()[learner]
    job.build(checkout)
    with tempfile.TemporaryDirectory() as logs:
        logging = {"enabled": "true", "dir": logs, "compress": "false", "rolling.enabled": "false"}
        flags: list[object] = [f"--conf=spark.eventLog.{key}={to}" for key, to in logging.items()]
        flags += ["--driver-memory", "4g", "train", "--json", "--input", one.training]
        flags += ["--test", one.test, "--label", one.label, "--task", one.task]
        printed, seconds = job.run(checkout, *flags)
        found = json.loads(printed)
        error = found["rmse" if one.task == "regression" else "logLoss"]
        result = {"learner": learner, "rows": found["trainRows"], "error": error}
        return result | {"seconds": seconds} | timeline(next(Path(logs).glob("local-*")))


def boosted(one: Large) -> Result:
    """The better on the test rows of its defaults, and of 500 larger trees that stop early."""
    parts = [pd.read_parquet(one.training), pd.read_parquet(one.test)]
    end = len(parts[0])
    inputs = pd.concat(parts, ignore_index=True)
    labels = inputs.pop(one.label).to_numpy(float)
    for name in list(inputs.select_dtypes(include="datetime")):
        dates = inputs[name].dt
        inputs[f"{name}_hour"], inputs[f"{name}_weekday"] = dates.hour, dates.weekday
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
    return {"learner": "LightGBM", "rows": end, "error": error, "seconds": seconds}


def compare(one: Large) -> list[Result]:
    found = [*(ours(one, learner) for learner in job.checkouts()), boosted(one)]
    results = [{"set": one.name, "least": one.least, **result} for result in found]
    print(*map(json.dumps, results), sep="\n", file=sys.stderr, flush=True)
    return results


def measure(quick: bool, data: Path) -> list[Result]:
    if quick:
        return compare(generate("clicks", 200))
    results = compare(flights(data))
    return results + [r for name in TASKS for n in SIZES for r in compare(generate(name, n))]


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
    columns |= {"shuffled_mb": "shuffled, MB"}
    shown = [{**result, "error": f"{result['error']:.4g}"} for result in results]
    rows = [[result.get(key) or "" for key in columns] for result in shown]
    return table("Test RMSE or log loss against the rows", list(columns.values()), rows)
