"""Checks the stages from a Spark Connect client."""

import os
import sys
from pathlib import Path

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.linalg import Vectors
from pyspark.sql import SparkSession

from sparkfastfood.ml import (
    Fastfood,
    FastfoodClassifier,
    FastfoodRegressor,
    MetricLearner,
    TableClassificationModel,
    TableClassifier,
    TableEncoder,
    TableRegressor,
)

spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
data = spark.range(0, 300, 1, 2).selectExpr("array(rand(1), rand(2)) AS features")
data = data.selectExpr("features", "double(hypot(features[0], features[1]) < 0.8) AS label")
stages = [
    Fastfood(
        outputCol="phi", numComponents=64, kernel="dotProduct", coefficients=[1, 1, 1], seed=7
    ),
    FastfoodRegressor(numComponents=64, sigma=0.5, predictionCol="mean"),
    FastfoodClassifier(numComponents=64, sigma=0.5, regParam=1e-5),
    TableEncoder(inputCols=["features"], outputCol="encoded"),
    MetricLearner(featuresCol="encoded", outputCol="scaled", maxIter=5),
]
model = Pipeline(stages=stages).fit(data)
rows = model.transform(data).collect()
assert len(rows[0].phi) == 64 and sum(row.prediction == row.label for row in rows) > 285
regression = model.stages[1]
assert (
    regression.numFeatures == 2
    and regression.predict(Vectors.dense(rows[0].features)) == rows[0].mean
)

folder = str(Path("model").resolve())
model.save(folder)
assert PipelineModel.load(folder).transform(data).collect() == rows
assert regression.fittedSigma == 0.5 and regression.fittedRegParam > 0
assert regression.summary.converged and regression.numCells == 0
encoder, metric = model.stages[3:]
assert encoder.columnKinds == {"features": "vector"} and list(metric.columnImportances) == [
    "features"
]
assert abs(sum(metric.featureImportances.toArray()) - 1) < 1e-9
table = spark.range(200).selectExpr("rand(1) AS x").selectExpr("x", "2 * x AS label")
amounts = TableRegressor(structure="additive", contributionsCol="why").fit(table)
row = amounts.transform(table).first()
assert abs(amounts.summary.baseValues[0] + row.why["x"] - row.label) < 0.01
table = table.selectExpr("x", "if(x < 0.4, 'low', 'high') AS label")
TableClassifier(effort="quick", numComponents=16).fit(table).save(folder + "-classes")
classes = TableClassificationModel.load(folder + "-classes")
assert classes.transform(table).where("prediction = label").count() > 190
assert sorted(classes.classes) == ["high", "low"] and classes.summary.scores["auc"] > 0.99
assert classes.columnImportances == {"x": 1}
with pytest.raises(RuntimeError, match="classic session"):
    classes.effects(table)
# A model frees its server side when it is collected, which hangs once Python is shutting down.
spark.stop()
print("All checks passed", flush=True)
os._exit(0)
