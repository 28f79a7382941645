"""The Java stages, in the style of :mod:`pyspark.ml`. PySpark finds them by this module's name."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from pyspark.ml import PipelineModel
from pyspark.ml.classification import (
    _JavaProbabilisticClassificationModel,
    _JavaProbabilisticClassifier,
)
from pyspark.ml.linalg import Vector, Vectors
from pyspark.ml.param.shared import (
    HasFeaturesCol,
    HasInputCol,
    HasInputCols,
    HasLabelCol,
    HasOutputCol,
    HasWeightCol,
)
from pyspark.ml.regression import _JavaRegressionModel, _JavaRegressor
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from sparkfastfood import _params
from sparkfastfood._pipeline import HasLearner
from sparkfastfood._stage import FitProgress, Fitted, Keywords, Timed, Watched
from sparkfastfood._tables import FittedTable, TableSummary

__all__ = [
    "Fastfood",
    "FastfoodClassificationModel",
    "FastfoodClassifier",
    "FastfoodModel",
    "FastfoodPipeline",
    "FastfoodRegressionModel",
    "FastfoodRegressor",
    "FitProgress",
    "KernelError",
    "MetricLearner",
    "MetricModel",
    "TableClassificationModel",
    "TableClassifier",
    "TableEncoder",
    "TableEncoderModel",
    "TableRegressionModel",
    "TableRegressor",
    "TableSummary",
    "TrainingSummary",
]


class KernelError(NamedTuple):
    """How far the features' dot products lie from the exact kernel."""

    pairs: int
    bias: float
    rmse: float
    maxError: float
    kernelRms: float


class TrainingSummary(NamedTuple):
    """How a learner's fit went."""

    passes: int
    objectiveHistory: list[float]
    converged: bool
    basis: str = "fastfood"
    numComponents: int = 0
    standardized: bool = False
    linearTerm: bool = False
    skipped: Sequence[str] = ()


class _KernelModel(Fitted):
    @property
    def numFeatures(self) -> int:
        """The width of the input rows."""
        return int(self._call_java("numFeatures"))

    @property
    def fittedSigma(self) -> float:
        """The length scale in use; NaN for a kernel that has none."""
        return float(self._fit_facts()["sigma"])

    def kernelValue(self, x: Vector, y: Vector) -> float:
        """The exact kernel value."""
        return float(self._call_java("kernelValue", x, y))

    def kernelError(self, dataset: DataFrame) -> KernelError:
        """Compares the features with the exact kernel on pairs of the given rows."""
        if hasattr(self._java_obj, "kernelError"):  # Under Connect, the server refuses below.
            self._transfer_params_to_java()
        error = self._call_java("kernelError", dataset)
        return KernelError(*(getattr(error, field)() for field in KernelError._fields))


class _LearnerModel(_KernelModel, Timed):
    @property
    def fittedRegParam(self) -> float:
        """The penalty in use, whether given or chosen."""
        return float(self._fit_facts()["regParam"])

    @property
    def summary(self) -> TrainingSummary:
        facts = self._fit_facts()
        return TrainingSummary(*(facts[field] for field in TrainingSummary._fields))

    @property
    def numCells(self) -> int:
        """The local models that correct the global one; 0 if there are none."""
        return int(self._fit_facts()["numCells"])

    def export(self, path: str | os.PathLike[str]) -> None:
        """Writes the one file that a Predictor loads with no Spark."""
        self._call_own("export", os.fspath(path))


class FastfoodModel(
    _KernelModel,
    _params.FastfoodModel,
    HasInputCol,
    HasOutputCol,
    JavaMLReadable["FastfoodModel"],
    JavaMLWritable,
):
    """The feature map that :class:`Fastfood` drew."""


class Fastfood(
    JavaEstimator[FastfoodModel],
    Keywords,
    _params.Fastfood,
    HasInputCol,
    HasOutputCol,
    JavaMLReadable["Fastfood"],
    JavaMLWritable,
):
    """Draws random features whose dot products estimate a kernel. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("Fastfood", params)

    def _create_model(self, java_model: Any) -> FastfoodModel:
        return FastfoodModel(java_model)


class FastfoodPipeline(
    JavaEstimator[Any],
    HasLearner,
    Keywords,
    Watched,
    _params.FastfoodPipeline,
    HasInputCol,
    HasOutputCol,
    JavaMLReadable["FastfoodPipeline"],
    JavaMLWritable,
):
    """Puts a tuned Fastfood ahead of an MLlib learner, and fits a plain PipelineModel."""

    def __init__(self, **params: Any) -> None:
        if is_remote():
            raise RuntimeError(
                "Spark Connect cannot send a learner to FastfoodPipeline. Use FastfoodRegressor or "
                "FastfoodClassifier, or a classic session."
            )
        super().__init__()
        self._start("FastfoodPipeline", params)

    def _create_model(self, java_model: Any) -> PipelineModel:
        return PipelineModel._from_java(java_model)

    @staticmethod
    def export(model: PipelineModel, path: str | os.PathLike[str]) -> None:
        """Writes a fitted pipeline as the one file that a Predictor loads with no Spark."""
        # PySpark releases the Java object with its wrapper, so the wrapper must outlive the call.
        stage: Any = FastfoodPipeline()
        stage._java_obj.export(model._to_java(), os.fspath(path))


class FastfoodRegressionModel(
    _LearnerModel,
    _JavaRegressionModel[Vector],
    _params.FastfoodRegressionModel,
    HasWeightCol,
    JavaMLReadable["FastfoodRegressionModel"],
    JavaMLWritable,
):
    """The model that :class:`FastfoodRegressor` fits."""

    def predictVariance(self, value: Vector) -> float:
        """The variance of a new label, for a model fitted with ``varianceCol`` set."""
        return float(self._call_java("predictVariance", value))


class FastfoodRegressor(
    _JavaRegressor[FastfoodRegressionModel],
    Keywords,
    Watched,
    _params.FastfoodRegressor,
    HasWeightCol,
    JavaMLReadable["FastfoodRegressor"],
    JavaMLWritable,
):
    """Kernel ridge regression that never stores the features. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("FastfoodRegressor", params)

    def _create_model(self, java_model: Any) -> FastfoodRegressionModel:
        return FastfoodRegressionModel(java_model)


class FastfoodClassificationModel(
    _LearnerModel,
    _JavaProbabilisticClassificationModel[Vector],
    _params.FastfoodClassificationModel,
    HasWeightCol,
    JavaMLReadable["FastfoodClassificationModel"],
    JavaMLWritable,
):
    """The model that :class:`FastfoodClassifier` fits."""


class FastfoodClassifier(
    _JavaProbabilisticClassifier[FastfoodClassificationModel],
    Keywords,
    Watched,
    _params.FastfoodClassifier,
    HasWeightCol,
    JavaMLReadable["FastfoodClassifier"],
    JavaMLWritable,
):
    """A kernel classifier that never stores the features. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("FastfoodClassifier", params)

    def _create_model(self, java_model: Any) -> FastfoodClassificationModel:
        return FastfoodClassificationModel(java_model)


class TableEncoderModel(
    Fitted,
    _params.TableEncoderModel,
    HasInputCols,
    HasOutputCol,
    HasWeightCol,
    JavaMLReadable["TableEncoderModel"],
    JavaMLWritable,
):
    """The encoding that :class:`TableEncoder` learned."""

    @property
    def numOutputs(self) -> int:
        """The size of the output."""
        return int(self._fit_facts()["numOutputs"])

    @property
    def columnKinds(self) -> dict[str, str]:
        """What each column was taken for: number, date, category, vector, or unused."""
        return dict(self._fit_facts()["columnKinds"])

    @property
    def columnDescriptions(self) -> dict[str, str]:
        """How each column was read, in words, or why it was left out."""
        return dict(self._fit_facts()["columnDescriptions"])


class TableEncoder(
    JavaEstimator[TableEncoderModel],
    Keywords,
    _params.TableEncoder,
    HasInputCols,
    HasOutputCol,
    HasWeightCol,
    JavaMLReadable["TableEncoder"],
    JavaMLWritable,
):
    """Turns raw numbers, dates and categories into one vector. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("TableEncoder", params)

    def _create_model(self, java_model: Any) -> TableEncoderModel:
        return TableEncoderModel(java_model)


class MetricModel(
    Fitted,
    _params.MetricModel,
    HasFeaturesCol,
    HasLabelCol,
    HasOutputCol,
    HasWeightCol,
    JavaMLReadable["MetricModel"],
    JavaMLWritable,
):
    """The linear map that :class:`MetricLearner` learned."""

    @property
    def numFeatures(self) -> int:
        """The width of the input rows."""
        return int(self._fit_facts()["numFeatures"])

    @property
    def numOutputs(self) -> int:
        """The size of the output."""
        return int(self._fit_facts()["numOutputs"])

    @property
    def isLearned(self) -> bool:
        """Whether validation preferred what was learned to one shared scale."""
        return bool(self._fit_facts()["isLearned"])

    @property
    def columnImportances(self) -> dict[str, float]:
        """The shares of the 1,024 columns that matter most, the largest first."""
        return dict(self._fit_facts()["columnImportances"])

    @property
    def featureImportances(self) -> Vector:
        """Each input's share of how much predictions vary. Connect gives the largest 1,024."""
        if hasattr(self._java_obj, "featureImportances"):
            whole: Vector = self._call_java("featureImportances")
            return whole
        facts = self._fit_facts()
        shares = {int(index): share for index, share in facts["featureImportances"].items()}
        return Vectors.sparse(facts["numFeatures"], shares)


class MetricLearner(
    JavaEstimator[MetricModel],
    Keywords,
    _params.MetricLearner,
    HasFeaturesCol,
    HasLabelCol,
    HasOutputCol,
    HasWeightCol,
    JavaMLReadable["MetricLearner"],
    JavaMLWritable,
):
    """Learns which inputs matter, and scales and mixes them. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("MetricLearner", params)

    def _create_model(self, java_model: Any) -> MetricModel:
        return MetricModel(java_model)


class TableRegressionModel(
    FittedTable,
    _params.TableRegressionModel,
    JavaMLReadable["TableRegressionModel"],
    JavaMLWritable,
):
    """The model that :class:`TableRegressor` fits."""


class TableRegressor(
    JavaEstimator[TableRegressionModel],
    Keywords,
    Watched,
    _params.TableRegressor,
    JavaMLReadable["TableRegressor"],
    JavaMLWritable,
):
    """Predicts a number from a table's raw columns. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("TableRegressor", params)

    def _create_model(self, java_model: Any) -> TableRegressionModel:
        return TableRegressionModel(java_model)


class TableClassificationModel(
    FittedTable,
    _params.TableClassificationModel,
    JavaMLReadable["TableClassificationModel"],
    JavaMLWritable,
):
    """The model that :class:`TableClassifier` fits."""

    @property
    def classes(self) -> list[str]:
        """Each class as it was typed, in the order of the probabilities."""
        return list(self._fit_facts()["summary"]["classes"])


class TableClassifier(
    JavaEstimator[TableClassificationModel],
    Keywords,
    Watched,
    _params.TableClassifier,
    JavaMLReadable["TableClassifier"],
    JavaMLWritable,
):
    """Predicts a class from a table's raw columns. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start("TableClassifier", params)

    def _create_model(self, java_model: Any) -> TableClassificationModel:
        return TableClassificationModel(java_model)
