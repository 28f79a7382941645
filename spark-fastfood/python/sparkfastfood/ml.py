"""The Java stages, in the style of :mod:`pyspark.ml`. PySpark finds them by this module's name."""

import json
from typing import Any, NamedTuple

from pyspark.ml.classification import (
    _JavaProbabilisticClassificationModel,
    _JavaProbabilisticClassifier,
)
from pyspark.ml.linalg import Vector, Vectors
from pyspark.ml.param.shared import HasInputCol, HasOutputCol
from pyspark.ml.regression import _JavaRegressionModel, _JavaRegressor
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame

from sparkfastfood._params import (
    ClassifierParams,
    KernelParams,
    KernelSetters,
    LearnerSetters,
    RegressorParams,
    Stage,
)
from sparkfastfood._table_params import EncoderParams, EncoderSetters, MetricParams, MetricSetters

__all__ = [
    "Fastfood",
    "FastfoodClassificationModel",
    "FastfoodClassifier",
    "FastfoodModel",
    "FastfoodRegressionModel",
    "FastfoodRegressor",
    "KernelError",
    "MetricLearner",
    "MetricModel",
    "TableEncoder",
    "TableEncoderModel",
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


def _attach(stage: JavaParams, name: str) -> None:
    try:
        stage._java_obj = stage._new_java_obj(f"sparkfastfood.ml.{name}", stage.uid)
    except TypeError as error:  # Py4J takes an unknown class for a package.
        raise RuntimeError(
            "Spark cannot find the spark-fastfood jar. Set spark.jars to sparkfastfood.jar_path() "
            "before the session starts, or pass the jar with --jars."
        ) from error


class _Model(JavaModel):
    def _fit_facts(self) -> dict[str, Any]:
        """Connect lets a client call little but toString, so that is where a model gives these."""
        facts: dict[str, Any] = json.loads(self._call_java("toString").split(", fit=", 1)[1])
        return facts


class _KernelModel(_Model):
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


class _LearnerModel(_KernelModel):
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


class _FastfoodParams(KernelParams, HasInputCol, HasOutputCol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(inputCol="features")

    def setInputCol(self: Stage, value: str) -> Stage:
        return self._set(inputCol=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)


class FastfoodModel(_KernelModel, _FastfoodParams, JavaMLReadable["FastfoodModel"], JavaMLWritable):
    """The feature map that :class:`Fastfood` drew."""


class Fastfood(
    JavaEstimator[FastfoodModel],
    _FastfoodParams,
    KernelSetters,
    JavaMLReadable["Fastfood"],
    JavaMLWritable,
):
    """Draws random features whose dot products estimate a kernel. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "Fastfood")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> FastfoodModel:
        return FastfoodModel(java_model)


class FastfoodRegressionModel(
    _LearnerModel,
    _JavaRegressionModel[Vector],
    RegressorParams,
    JavaMLReadable["FastfoodRegressionModel"],
    JavaMLWritable,
):
    """The model that :class:`FastfoodRegressor` fits."""

    def predictVariance(self, value: Vector) -> float:
        """The variance of a new label, for a model fitted with ``varianceCol`` set."""
        return float(self._call_java("predictVariance", value))


class FastfoodRegressor(
    _JavaRegressor[FastfoodRegressionModel],
    RegressorParams,
    LearnerSetters,
    JavaMLReadable["FastfoodRegressor"],
    JavaMLWritable,
):
    """Kernel ridge regression that never stores the features. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "FastfoodRegressor")
        self.setParams(**params)

    def setVarianceComponents(self: Stage, value: int) -> Stage:
        return self._set(varianceComponents=value)

    def _create_model(self, java_model: Any) -> FastfoodRegressionModel:
        return FastfoodRegressionModel(java_model)


class FastfoodClassificationModel(
    _LearnerModel,
    _JavaProbabilisticClassificationModel[Vector],
    ClassifierParams,
    JavaMLReadable["FastfoodClassificationModel"],
    JavaMLWritable,
):
    """The model that :class:`FastfoodClassifier` fits."""


class FastfoodClassifier(
    _JavaProbabilisticClassifier[FastfoodClassificationModel],
    ClassifierParams,
    LearnerSetters,
    JavaMLReadable["FastfoodClassifier"],
    JavaMLWritable,
):
    """A kernel classifier that never stores the features. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "FastfoodClassifier")
        self.setParams(**params)

    def setLoss(self: Stage, value: str) -> Stage:
        return self._set(loss=value)

    def _create_model(self, java_model: Any) -> FastfoodClassificationModel:
        return FastfoodClassificationModel(java_model)


class TableEncoderModel(_Model, EncoderParams, JavaMLReadable["TableEncoderModel"], JavaMLWritable):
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
    JavaEstimator[TableEncoderModel], EncoderSetters, JavaMLReadable["TableEncoder"], JavaMLWritable
):
    """Turns raw numbers, dates and categories into one vector. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "TableEncoder")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> TableEncoderModel:
        return TableEncoderModel(java_model)


class MetricModel(_Model, MetricParams, JavaMLReadable["MetricModel"], JavaMLWritable):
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
    JavaEstimator[MetricModel], MetricSetters, JavaMLReadable["MetricLearner"], JavaMLWritable
):
    """Learns which inputs matter, and scales and mixes them. Takes its Params by keyword."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        _attach(self, "MetricLearner")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> MetricModel:
        return MetricModel(java_model)
