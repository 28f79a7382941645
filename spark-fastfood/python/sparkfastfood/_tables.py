"""What the models of the table estimators share."""

import os
from typing import Any, NamedTuple

from pyspark.sql import DataFrame

from sparkfastfood._stage import Timed


class TableSummary(NamedTuple):
    """What the fit of a table chose, and how its model did on held-out rows."""

    rows: int
    skippedRows: int
    family: str
    scores: dict[str, float]
    validations: list[dict[str, Any]]
    parts: dict[str, float]
    columns: dict[str, dict[str, str]]
    tokens: list[dict[str, Any]]
    notes: list[str]
    baseValues: list[float]
    kernel: dict[str, Any] | None = None
    classes: list[str] | None = None
    positiveClass: int | None = None
    bestThreshold: float | None = None


def _numbers(scores: dict[str, Any]) -> dict[str, float]:
    """JSON gives NaN as text."""
    return {name: float(score) for name, score in scores.items()}


class FittedTable(Timed):
    @property
    def summary(self) -> TableSummary:
        facts = self._fit_facts()["summary"]
        for scored in (facts, *facts["validations"]):
            for key in scored.keys() & {"scores", "linearScores"}:
                scored[key] = _numbers(scored[key])
        if "bestThreshold" in facts:
            facts["bestThreshold"] = float(facts["bestThreshold"])
        return TableSummary(**{key: facts[key] for key in facts.keys() & TableSummary._fields})

    @property
    def columnImportances(self) -> dict[str, float]:
        """The shares of the 1,024 columns that matter most, the largest first."""
        return dict(self._fit_facts()["columnImportances"])

    def effects(self, dataset: DataFrame) -> DataFrame:
        """The mean prediction over a sample of the rows, as each of the leading columns varies."""
        found: DataFrame = self._call_own("effects", dataset)
        return found

    def drift(self, dataset: DataFrame) -> DataFrame:
        """How each input, and the predictions, differ from training's."""
        found: DataFrame = self._call_own("drift", dataset)
        return found

    def report(self, dataset: DataFrame | None = None) -> str:
        """One HTML page for a notebook. Given rows, it also has the effects and scores on them."""
        return str(self._call_own("report", *([] if dataset is None else [dataset])))

    def export(self, path: str | os.PathLike[str]) -> None:
        """Writes the one file that a Predictor loads with no Spark."""
        self._call_own("export", os.fspath(path))
