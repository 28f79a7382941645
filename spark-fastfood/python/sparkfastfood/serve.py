"""Predicts from an exported model. It needs a JRE and JPype, but no Spark."""

import io
import os
from collections.abc import Mapping
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from sparkfastfood import _jvm

__all__ = ["Interval", "OddCells", "Predictor"]


class Interval(NamedTuple):
    """The ends of an interval, and the prediction between them."""

    prediction: float
    lower: float
    upper: float


class OddCells(NamedTuple):
    """How many of a column's values were unlike training's."""

    missing: int
    unreadable: int
    unseen: int
    far: int


class Predictor:
    """Java's ``sparkfastfood.serve.Predictor``, in a JVM inside this process.

    A row is a dict or a pandas Series, by column name. None and NaN are missing values. A model
    whose input is one vector also takes that vector: a list, an array, or PySpark's.

    ``predict``, ``classify`` and ``probabilities`` take many rows too: a pandas DataFrame, or a
    NumPy or SciPy matrix with a vector in each row. They then return a NumPy array.

    Threads may share a predictor, and it can be pickled. A JVM does not survive a fork, so load the
    model in each worker process.
    """

    def __init__(self, java_predictor: Any, strict: bool = False) -> None:
        """Call :meth:`load` instead."""
        self._strict = strict
        self._java = java_predictor.strict() if strict else java_predictor
        self._bridge = _jvm.java("sparkfastfood.serve.PythonBridge")(self._java)
        #: The columns that the model looks at.
        self.columns: list[str] = [str(name) for name in self._java.columns()]
        #: Each class as it was typed; empty for a regression.
        self.classes: list[str] = [str(name) for name in self._java.classes()]

    @classmethod
    def load(cls, source: str | os.PathLike[str] | BinaryIO) -> "Predictor":
        """Loads what a model's ``export`` wrote, from a path or an open binary file."""
        if isinstance(source, str | os.PathLike):
            origin = _jvm.java("java.io.File")(os.path.abspath(source)).toPath()
        else:
            origin = _jvm.java("java.io.ByteArrayInputStream")(_jvm.convert(source.read()))
        return cls(_jvm.call(_jvm.java("sparkfastfood.serve.Predictor").load, origin))

    def strict(self) -> "Predictor":
        """The same model, refusing any row with an unknown key or without one of its columns."""
        return Predictor(self._java, strict=True)

    def predict(self, rows: Any) -> Any:
        """A regression's mean. For a classifier, the class's number or else its position."""
        if _are_many(rows):
            return np.array(_jvm.call(self._bridge.predictAll, *self._columns(rows)))
        return float(_jvm.call(self._bridge.predict, *self._row(rows)))

    def classify(self, rows: Any) -> Any:
        """The predicted class, as text."""
        if _are_many(rows):
            positions = _jvm.call(self._bridge.classifyAll, *self._columns(rows))
            return np.array(self.classes, dtype=object)[np.array(positions, dtype=int)]
        return str(_jvm.call(self._bridge.classify, *self._row(rows)))

    def probabilities(self, rows: Any) -> Any:
        """A dict by class; or for many rows, a column for each of :attr:`classes`."""
        if _are_many(rows):
            flat = _jvm.call(self._bridge.probabilitiesOfAll, *self._columns(rows))
            return np.array(flat).reshape(rows.shape[0], len(self.classes))
        found = _jvm.call(self._bridge.probabilities, *self._row(rows))
        return dict(zip(self.classes, np.array(found).tolist(), strict=True))

    def rawPrediction(self, row: Any) -> list[float]:
        """Each class's score, for a classifier on vectors."""
        return [float(score) for score in _jvm.call(self._java.rawPrediction, self._map(row))]

    def interval(self, row: Any, coverage: float | None = None) -> Interval:
        """The interval that should hold that share of labels; by default, the model's share."""
        given = [] if coverage is None else [float(coverage)]
        found = _jvm.call(self._java.interval, self._map(row), *given)
        return Interval(float(found.prediction()), float(found.lower()), float(found.upper()))

    def contributions(self, row: Any) -> dict[str, float]:
        """Each column's Shapley value, on the link's scale. They are measured from baseValue."""
        found = _jvm.call(self._java.contributions, self._map(row))
        return {str(column): float(value) for column, value in found.items()}

    def baseValue(self, name: str | None = None) -> float:
        """What contributions are measured from. With more than two classes, name one."""
        return float(_jvm.call(self._java.baseValue, *([] if name is None else [name])))

    def oddCells(self) -> dict[str, OddCells]:
        """For each column, over all the rows so far."""
        return {
            str(column): OddCells(*(int(getattr(counts, kind)()) for kind in OddCells._fields))
            for column, counts in self._java.oddCells().items()
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (bytes(self._bridge.export()), self._strict)

    def _vector_key(self) -> Any:
        return _jvm.keys((str(_jvm.call(self._bridge.vectorColumn)),))

    def _row(self, row: Any) -> tuple[Any, Any]:
        if type(row) is not dict and hasattr(row, "to_dict"):
            row = row.to_dict()
        if type(row) is dict or isinstance(row, Mapping):
            return _jvm.keys(tuple(row)), _jvm.call(_jvm.objects, row.values())
        return self._vector_key(), _jvm.call(_jvm.objects, [row])

    def _map(self, row: Any) -> Any:
        if _are_many(row):
            raise TypeError("This method takes one row. Call it with each row in turn.")
        return self._bridge.row(*self._row(row))

    def _columns(self, rows: Any) -> tuple[Any, Any, int]:
        if hasattr(rows, "columns"):
            keys = _jvm.keys(tuple(rows.columns))
            columns = [values for _, values in rows.items()]
        else:
            keys = self._vector_key()
            columns = [rows.tocsr() if hasattr(rows, "tocsr") else np.asarray(rows)]
        return keys, _jvm.objects(_jvm.call(_jvm.column, one) for one in columns), rows.shape[0]


def _are_many(rows: Any) -> bool:
    return type(rows) is not dict and getattr(rows, "ndim", 1) == 2


def _unpickle(export: bytes, strict: bool) -> Predictor:
    predictor = Predictor.load(io.BytesIO(export))
    return predictor.strict() if strict else predictor
