"""The Params of TableEncoder and MetricLearner."""

from typing import Any

from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.param.shared import (
    HasFeaturesCol,
    HasInputCols,
    HasLabelCol,
    HasOutputCol,
    HasWeightCol,
)

from sparkfastfood._params import CommonParams, CommonSetters, SeededParams, Stage, _param


class EncoderParams(CommonParams, HasInputCols, HasOutputCol, HasWeightCol):
    labelCol: Param[str] = _param(
        "labelCol",
        "The label, from which categories too many for a value each learn their effects. Unset, "
        "a column called label is only left out.",
        TypeConverters.toString,
    )
    categoricalCols: Param[list[str]] = _param(
        "categoricalCols",
        "Columns to read as categories, even if they hold numbers or dates.",
        TypeConverters.toListString,
    )
    numericCols: Param[list[str]] = _param(
        "numericCols",
        "Columns to read as numbers, even if they look like codes, dates or identifiers.",
        TypeConverters.toListString,
    )
    scaling: Param[str] = _param(
        "scaling",
        "Whether numbers are scaled robustly and get ramps, or only run from 0 to 1 beside one "
        "0/1 value for each category.",
        TypeConverters.toString,
    )
    dropSerialNumbers: Param[bool] = _param(
        "dropSerialNumbers",
        "Whether to leave out whole numbers that never repeat, and count the rows or are named "
        "like an identifier.",
        TypeConverters.toBoolean,
    )
    missingValues: Param[list[str]] = _param(
        "missingValues",
        "Cells that mean no value, such as -999, besides the usual ones.",
        TypeConverters.toListString,
    )
    notMissingValues: Param[list[str]] = _param(
        "notMissingValues",
        "Cells that are values though they usually mean none, such as NA.",
        TypeConverters.toListString,
    )
    decimalMark: Param[str] = _param(
        "decimalMark",
        "The decimal mark in text. With auto, each column's training cells decide.",
        TypeConverters.toString,
    )
    dateOrder: Param[str] = _param(
        "dateOrder",
        "How to read 01/02/2024. With auto, each column's training cells decide.",
        TypeConverters.toString,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(
            outputCol="features",
            categoricalCols=[],
            numericCols=[],
            scaling="robust",
            dropSerialNumbers=False,
            missingValues=[],
            notMissingValues=[],
            decimalMark="auto",
            dateOrder="auto",
        )

    def getLabelCol(self) -> str:
        return self.getOrDefault(self.labelCol)

    def getCategoricalCols(self) -> list[str]:
        return self.getOrDefault(self.categoricalCols)

    def getNumericCols(self) -> list[str]:
        return self.getOrDefault(self.numericCols)

    def getScaling(self) -> str:
        return self.getOrDefault(self.scaling)

    def getDropSerialNumbers(self) -> bool:
        return self.getOrDefault(self.dropSerialNumbers)

    def getMissingValues(self) -> list[str]:
        return self.getOrDefault(self.missingValues)

    def getNotMissingValues(self) -> list[str]:
        return self.getOrDefault(self.notMissingValues)

    def getDecimalMark(self) -> str:
        return self.getOrDefault(self.decimalMark)

    def getDateOrder(self) -> str:
        return self.getOrDefault(self.dateOrder)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)

    def setScaling(self: Stage, value: str) -> Stage:
        return self._set(scaling=value)

    def setMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(missingValues=value)

    def setNotMissingValues(self: Stage, value: list[str]) -> Stage:
        return self._set(notMissingValues=value)

    def setDecimalMark(self: Stage, value: str) -> Stage:
        return self._set(decimalMark=value)

    def setDateOrder(self: Stage, value: str) -> Stage:
        return self._set(dateOrder=value)


class EncoderSetters(EncoderParams, CommonSetters):
    """What only the estimator may set."""

    def setInputCols(self: Stage, value: list[str]) -> Stage:
        return self._set(inputCols=value)

    def setLabelCol(self: Stage, value: str) -> Stage:
        return self._set(labelCol=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)

    def setCategoricalCols(self: Stage, value: list[str]) -> Stage:
        return self._set(categoricalCols=value)

    def setNumericCols(self: Stage, value: list[str]) -> Stage:
        return self._set(numericCols=value)

    def setDropSerialNumbers(self: Stage, value: bool) -> Stage:
        return self._set(dropSerialNumbers=value)


class MetricParams(SeededParams, HasFeaturesCol, HasLabelCol, HasOutputCol, HasWeightCol):
    labelType: Param[str] = _param(
        "labelType",
        "With auto, the label is categorical if its metadata or type says so, or it has up to "
        "20 whole values.",
        TypeConverters.toString,
    )
    maxIter: Param[int] = _param(
        "maxIter",
        "The steps of the descent, each on at most 4,096 rows of a sample.",
        TypeConverters.toInt,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._setDefault(labelType="auto", maxIter=120)

    def getLabelType(self) -> str:
        return self.getOrDefault(self.labelType)

    def getMaxIter(self) -> int:
        return self.getOrDefault(self.maxIter)

    def setFeaturesCol(self: Stage, value: str) -> Stage:
        return self._set(featuresCol=value)

    def setOutputCol(self: Stage, value: str) -> Stage:
        return self._set(outputCol=value)


class MetricSetters(MetricParams, CommonSetters):
    """What only the estimator may set."""

    def setLabelCol(self: Stage, value: str) -> Stage:
        return self._set(labelCol=value)

    def setWeightCol(self: Stage, value: str) -> Stage:
        return self._set(weightCol=value)

    def setLabelType(self: Stage, value: str) -> Stage:
        return self._set(labelType=value)

    def setMaxIter(self: Stage, value: int) -> Stage:
        return self._set(maxIter=value)

    def setSeed(self: Stage, value: int) -> Stage:
        return self._set(seed=value)
