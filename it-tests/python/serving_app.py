"""The steps of test_serving.py, each of which runs in a process of its own."""

import datetime
import decimal
import importlib.util
import pickle
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

DOCS = Path(__file__).parents[2] / "docs/deploying.md"
SAVED = Path("expected.pickle")


def recipe(call):
    """The block of the docs that makes the given call."""
    blocks = re.findall(r"```python\n(.*?)```", DOCS.read_text(), re.DOTALL)
    return next(block for block in blocks if call in block)


def session():
    from pyspark.sql import SparkSession

    return SparkSession.builder.config("spark.sql.session.timeZone", "UTC").getOrCreate()


def table(spark):
    columns = [
        "if(id % 9 = 0, NULL, rand(1)) AS size",
        "CAST(rand(2) AS float) AS weight",
        "CAST(rand(3) AS decimal(4, 2)) AS rate",
        "id % 4 AS rooms",
        "if(id % 11 = 0, NULL, concat('town ', id % 3)) AS town",
        "date_add(DATE'2024-01-01', int(id * 7 % 50)) AS day",
        "id % 5 < 2 AS garden",
    ]
    price = "nvl(size, 0) + weight + rate + rooms + int(garden) + weekday(day) + hash(town) % 3"
    return spark.range(0, 200, 1, 1).selectExpr(*columns).selectExpr("*", f"{price} AS price")


def train():
    from pyspark.ml.classification import LogisticRegression

    from sparkfastfood.ml import (
        FastfoodClassifier,
        FastfoodPipeline,
        TableClassifier,
        TableRegressor,
    )

    spark = session()
    data = table(spark)
    model = TableRegressor(labelCol="price", structure="additive", upperCol="upper").fit(data)
    names = {"model": model, "WHEEL_URL": "file:///sparkfastfood-0.1.0-py3-none-any.whl"}
    exec(recipe("log_model"), names)
    saved = {"uris": [names[key].model_uri for key in ("in_spark", "served")]}
    saved["table"] = [row.asDict() for row in model.transform(data).collect()]

    data = data.selectExpr("town", "rooms", "if(price > 6, 'dear', 'cheap') AS label")
    classes = TableClassifier(structure="linear").fit(data)
    classes.export("classes.zip")
    saved["classes"] = [(*row[:2], row.prediction) for row in classes.transform(data).collect()]

    data = spark.range(0, 100, 1, 1).selectExpr("array(100 * rand(1), rand(2)) AS features")
    data = data.selectExpr("features", "double(features[0] / 100 > features[1]) AS label")
    pipeline = FastfoodPipeline(learner=LogisticRegression(maxIter=5), numComponents=16).fit(data)
    FastfoodPipeline.export(pipeline, "pipeline.zip")
    learner = FastfoodClassifier(numComponents=16, precision="double").fit(data)
    learner.export(Path("learner.zip"))
    saved["vectors"] = np.array([row.features for row in data.collect()])
    for name, fitted in (("pipeline", pipeline), ("learner", learner)):
        rows = fitted.transform(data).collect()
        saved[name] = np.array([row.probability.toArray() for row in rows])
    SAVED.write_bytes(pickle.dumps(saved))


def reload():
    import mlflow

    saved = pickle.loads(SAVED.read_bytes())
    data = table(session())
    found = mlflow.spark.load_model(saved["uris"][0]).transform(data).collect()
    assert [row.asDict() for row in found] == saved["table"]


def refused(kind, call, *parts):
    try:
        call()
    except kind as error:
        return all(part in str(error) for part in parts)
    return False


def serve():
    import mlflow

    from sparkfastfood.serve import Predictor

    assert importlib.util.find_spec("pyspark") is None
    saved = pickle.loads(SAVED.read_bytes())
    rows = saved["table"]
    expected = [row.pop("prediction") for row in rows]
    uppers = [row.pop("upper") for row in rows]
    assert isinstance(rows[0]["rate"], decimal.Decimal) and type(rows[0]["day"]) is datetime.date
    predictor = Predictor.load("model.zip")
    assert len(predictor.columns) == 7
    frame = pd.DataFrame(rows).astype({"weight": "float32", "day": "datetime64[ns]"})
    for found in (
        [predictor.predict({**row, "weight": np.float32(row["weight"])}) for row in rows],
        predictor.predict(frame),
        predictor.predict(frame.convert_dtypes().astype({"town": "category"})),
        pickle.loads(pickle.dumps(predictor)).predict(frame),
        mlflow.pyfunc.load_model(saved["uris"][1]).predict(frame),
    ):
        np.testing.assert_allclose(found, expected, rtol=1e-9)
    row = frame.iloc[1]
    np.testing.assert_allclose(predictor.interval(row).upper, uppers[1], rtol=1e-6)
    total = predictor.baseValue() + sum(predictor.contributions(row).values())
    assert min(abs(total - expected[1]), abs(np.exp(total) - expected[1])) < 1e-6
    assert predictor.oddCells()["size"].missing > 0 and len(predictor.predict(frame[:0])) == 0
    assert refused(ValueError, lambda: predictor.strict().predict({**rows[0], "twon": 1}), "twon")
    assert refused(TypeError, lambda: predictor.classify(rows[0]), "regression")
    assert refused(FileNotFoundError, lambda: Predictor.load("absent.zip"), "absent.zip")

    with open("classes.zip", "rb") as file:
        classifier = Predictor.load(file)
    frame = pd.DataFrame(saved["classes"], columns=["town", "rooms", "prediction"])
    assert list(classifier.classify(frame)) == list(frame["prediction"])

    vectors = saved["vectors"]
    for name in ("pipeline", "learner"):
        on_vectors = Predictor.load(f"{name}.zip")
        np.testing.assert_allclose(on_vectors.probabilities(vectors), saved[name], atol=1e-9)
        for form in (vectors[0], list(vectors[0]), {"features": dict(enumerate(vectors[0]))}):
            assert abs(on_vectors.probabilities(form)["1"] - saved[name][0, 1]) < 1e-9
    assert refused(ValueError, lambda: on_vectors.predict([1, 2, 3]), "size 3")
    assert refused(ValueError, lambda: on_vectors.predict(np.array([1, np.nan])), "NaN", "Impute")


{"train": train, "reload": reload, "serve": serve}[sys.argv[1]]()
print("Passed")
