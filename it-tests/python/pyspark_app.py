"""Checks the Python package inside spark-submit."""

import math

from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import LinearRegression
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.sql import SparkSession

from sparkfastfood.ml import (
    Fastfood,
    FastfoodClassifier,
    FastfoodPipeline,
    FastfoodRegressor,
    MetricLearner,
    TableClassifier,
    TableEncoder,
    TableRegressionModel,
    TableRegressor,
)

spark = SparkSession.builder.getOrCreate()
java_app = spark._jvm.sparkfastfood.consumer.PipelineApp
data = spark.range(0, 300, 1, 2).selectExpr("array(rand(1), rand(2)) AS features")
data = data.selectExpr("features", "double(hypot(features[0], features[1]) < 0.8) AS label")


def check_params_match_java(stage, java_stage):
    java_params = {param.name(): param for param in java_stage.params()}
    java_params.pop("spectrum", None)  # These hold Java code.
    java_params.pop("listener", None)
    assert set(java_params) == {param.name for param in stage.params}, type(stage)
    for param in stage.params:
        java_param = java_params[param.name]
        assert stage.hasDefault(param) == java_stage.hasDefault(java_param), param.name
        if stage.hasDefault(param) and param.name != "outputCol":
            ours, java = stage.getOrDefault(param), java_stage.getDefault(java_param).get()
            assert ours == (list(java) if isinstance(ours, list) else java), param.name
        if not param.name.endswith(("Col", "inputCols")) and param.name != "thresholds":
            assert java_param.doc().startswith(param.doc), param.name
        assert hasattr(stage, "get" + param.name[0].upper() + param.name[1:])


for estimator in (
    Fastfood(),
    FastfoodRegressor(),
    FastfoodClassifier(),
    TableEncoder(),
    MetricLearner(),
    TableRegressor(),
    TableClassifier(),
):
    check_params_match_java(estimator, estimator._java_obj)
    assert all(hasattr(estimator, "set" + p.name[0].upper() + p.name[1:]) for p in estimator.params)
    blank = estimator._create_model(None)
    check_params_match_java(blank, getattr(spark._jvm.sparkfastfood.ml, type(blank).__name__)())

stages = [
    Fastfood(
        outputCol="phi", numComponents=64, kernel="dotProduct", coefficients=[1, 1, 1], seed=2**40
    ),
    FastfoodRegressor(numComponents=64, sigma=0.5, predictionCol="mean", varianceCol="variance"),
    FastfoodClassifier(featuresCol="phi", numComponents=64, regParam=1e-5).setLoss("squaredHinge"),
]
Pipeline(stages=stages).save("estimator")
model = Pipeline.load("estimator").fit(data)
rows = model.transform(data).collect()
assert sum(row.prediction == row.label for row in rows) > 285
point = Vectors.dense(rows[0].features)
features, regression, _ = model.stages
assert features.kernelValue(point, Vectors.dense(0, 0)) == 1 and math.isnan(features.fittedSigma)
assert features.kernelError(data).pairs == 2016
assert (
    regression.predict(point) == rows[0].mean
    and regression.predictVariance(point) == rows[0].variance
)
assert regression.summary.converged and regression.fittedRegParam > 0

model.save("from-python")
assert (
    java_app.accuracy("from-python", data._jdf)
    == sum(row.prediction == row.label for row in rows) / 300
)
java_app.fit(data._jdf).save("from-java")
loaded = PipelineModel.load("from-java")
assert loaded.stages[0].getNumComponents() == 64
right = loaded.transform(data).where("prediction = label").count()
assert right / 300 == java_app.accuracy("from-java", data._jdf)

table = (
    spark.range(200)
    .selectExpr("rand(1) AS x", "concat('k', id % 3) AS kind")
    .selectExpr("*", "sin(9 * x) AS label")
)
Pipeline(stages=[TableEncoder(categoricalCols=["kind"]), MetricLearner(maxIter=20)]).fit(
    table
).save("table")
encoder, metric = PipelineModel.load("table").stages
assert (
    encoder.columnKinds == {"x": "number", "kind": "category"}
    and metric.columnImportances["x"] > 0.9
)
assert len(metric.featureImportances) == encoder.numOutputs

TableRegressor(effort="quick", numComponents=32, upperCol="upper").fit(table).save("whole")
whole = TableRegressionModel.load("whole")
assert whole.summary.scores["rmse"] < 0.1 and whole.columnImportances["x"] > 0.9
assert whole.transform(table).where("label <= upper").count() > 180
assert whole.effects(table).where("column = 'x'").count() > 5
assert whole.drift(table.selectExpr("x + 99 AS x", "kind")).where("drifted").first().column == "x"
assert "<svg" in whole.report(table)
assert whole.refit(table.limit(150)).summary.rows == 150
whole.export("whole.zip")
served = spark._jvm.sparkfastfood.serve.Predictor.load(
    spark._jvm.java.io.File("whole.zip").toPath()
)
assert abs(served.predict({"x": 0.2, "kind": "k1"}) - math.sin(1.8)) < 0.1

regressor = FastfoodRegressor(numComponents=64, regParam=1e-4)
grid = ParamGridBuilder().addGrid(regressor.sigma, [0.001, 0.5]).build()
validator = CrossValidator(
    estimator=regressor,
    estimatorParamMaps=grid,
    evaluator=RegressionEvaluator(),
    numFolds=2,
    parallelism=2,
)
validator.fit(data).save("validated")
assert CrossValidatorModel.load("validated").bestModel.fittedSigma == 0.5

learner = LinearRegression(maxIter=7)
Pipeline(stages=[FastfoodPipeline(learner=learner, numComponents=32, sigma=0.7)]).save("unfitted")
tuned = Pipeline.load("unfitted").getStages()[0]
assert tuned.getLearner().uid == learner.uid and not tuned.getLearner().isSet("regParam")
grid = ParamGridBuilder().addGrid(tuned.getLearner().regParam, [1e3, 1e-4]).build()
validator = CrossValidator(
    estimator=tuned, estimatorParamMaps=grid, evaluator=RegressionEvaluator(), numFolds=2
)
best = validator.fit(data).bestModel
assert type(best) is PipelineModel and best.stages[0].fittedSigma == 0.7
assert best.stages[1].getRegParam() == 1e-4 and best.stages[1].getMaxIter() == 7
best.save("tuned")
assert PipelineModel.load("tuned").transform(data).collect() == best.transform(data).collect()

events = []
watched = FastfoodRegressor(numComponents=16, sigma=1).setListener(events.append).fit(data)
assert (events[-1].phase, events[-1].shareDone) == ("DONE", 1) and len(events) > 2
assert watched.phaseSeconds["FITTING"] > 0 and watched.summary.numComponents == 16
print("All checks passed")
