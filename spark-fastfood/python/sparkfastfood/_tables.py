"""What the models of the table estimators share."""

from typing import Any, NamedTuple

from pyspark.sql import DataFrame

from sparkfastfood._stage import Fitted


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


class FittedTable(Fitted):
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

    def _call_own(self, method: str, argument: object) -> Any:
        if not hasattr(self._java_obj, method):
            raise RuntimeError(
                f"Spark Connect lets no client call {method}. Save the model, and load it in a "
                "classic session."
            )
        self._transfer_params_to_java()
        return self._call_java(method, argument)

    def effects(self, dataset: DataFrame) -> DataFrame:
        """The mean prediction over a sample of the rows, as each of the leading columns varies."""
        found: DataFrame = self._call_own("effects", dataset)
        return found

    def drift(self, dataset: DataFrame) -> DataFrame:
        """For each input, how many of the rows' cells are unlike training's."""
        found: DataFrame = self._call_own("drift", dataset)
        return found

    def export(self, path: str) -> None:
        """Writes the one file that sparkfastfood.serve.Predictor loads with no Spark."""
        self._call_own("export", str(path))
