"""LightGBM as a careful user would run it: its defaults, and a long run that stops early."""

import time

import lightgbm
import numpy as np
import pandas as pd

from job import Table
from jvm import Result

LONG_RUN = {"num_iterations": 3000, "learning_rate": 0.05, "num_leaves": 63, "early_stopping": 50}


def as_inputs(table: pd.DataFrame) -> pd.DataFrame:
    """Dates become numbers and other text categories, under names that LightGBM takes."""
    columns = {}
    for position, (_, column) in enumerate(table.items()):
        if pd.api.types.is_numeric_dtype(column):
            columns[f"c{position}"] = column
        elif column.str.match(r"\d{4}-?\d\d-?\d\d").all():
            columns[f"c{position}"] = pd.to_datetime(column).astype("int64")
        else:
            columns[f"c{position}"] = column.astype("category")
    return pd.DataFrame(columns)


def measure(given: Table) -> list[Result]:
    parts = [pd.read_csv(given.training), pd.read_csv(given.test)]
    task = given.task
    table = pd.concat(parts, ignore_index=True)
    labels = table.pop(given.label).to_numpy()
    inputs = as_inputs(table)
    end = len(parts[0])
    objective: dict[str, object] = {"objective": "regression", "verbose": -1}
    if task == "classification":
        labels, classes = pd.factorize(labels)
        many = {"objective": "multiclass", "num_class": len(classes)}
        objective |= many if len(classes) > 2 else {"objective": "binary"}

    def rows(start: int, stop: int) -> lightgbm.Dataset:
        return lightgbm.Dataset(inputs.iloc[start:stop], labels[start:stop])

    results = []
    for name, settings, held_out in (("defaults", {}, 0), ("long", LONG_RUN, end // 10)):
        started = time.perf_counter()
        validation = [rows(0, held_out)] if held_out else []
        model = lightgbm.train(objective | settings, rows(held_out, end), valid_sets=validation)
        found = np.asarray(model.predict(inputs.iloc[end:]))
        if task == "regression":
            error = np.sqrt(np.mean((found - labels[end:]) ** 2))
        else:
            error = np.mean((found.argmax(1) if found.ndim > 1 else found > 0.5) != labels[end:])
        results.append(
            {"model": name, "error": float(error), "seconds": time.perf_counter() - started}
        )
    return results
