"""Trains in PySpark, and then predicts in new processes: from the exports, and through MLflow."""

import os

from distribution import HERE, LIBRARY, QUICK_JVM, python, run, submit


def test_exports_and_logged_models_predict_as_spark_did(installed, tmp_path):
    settings = {
        "PYTHONPATH": str(installed),
        "MLFLOW_TRACKING_URI": (tmp_path / "mlruns").as_uri(),
        "MLFLOW_ALLOW_FILE_STORE": "true",
        "MLFLOW_DFS_TMP": str(tmp_path / "dfs"),
        "MLFLOW_DISABLE_TELEMETRY": "true",
        "DO_NOT_TRACK": "true",
    }
    # The environment has MLflow and JPype. It has PySpark only when spark-submit lends it.
    lent = {"PYSPARK_PYTHON": str(python("serve")), "SPARK_SUBMIT_OPTS": QUICK_JVM, **settings}
    app = HERE / "serving_app.py"
    for step in ("train", "reload"):
        assert "Passed" in submit("spark4", ["--jars", LIBRARY, app, step], tmp_path, **lent)
    assert "Passed" in run([python("serve"), app, "serve"], tmp_path, {**os.environ, **settings})
