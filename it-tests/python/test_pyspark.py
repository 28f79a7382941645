import socket
import subprocess
import time

import pytest
from distribution import (
    HERE,
    LAPTOP,
    LIBRARY,
    QUICK_JVM,
    ROOT,
    environment,
    home,
    python,
    run,
    submit,
)


@pytest.mark.parametrize("line", ["spark3", "spark4"])
def test_the_jar_alone_is_enough_for_pyspark(line, consumer, tmp_path):
    consumer_jar = consumer / "target/consumer-1.jar"
    arguments = [
        "--jars",
        f"{LIBRARY},{consumer_jar}",
        "--py-files",
        LIBRARY,
        HERE / "pyspark_app.py",
    ]
    assert "All checks passed" in submit(line, arguments, tmp_path, SPARK_SUBMIT_OPTS=QUICK_JVM)


def test_the_wheel_leaves_the_choice_of_spark_to_an_extra(installed):
    metadata = next(installed.glob("sparkfastfood-*.dist-info/METADATA")).read_text()
    on_spark = [line for line in metadata.splitlines() if line.startswith("Requires-Dist: pyspark")]
    assert on_spark == ['Requires-Dist: pyspark>=3.5; extra == "spark"']


def test_the_readmes_example_gives_the_jobs_predictions(installed, tmp_path):
    rows = [(i % 24, "ab"[i % 5 % 2]) for i in range(150)]
    (tmp_path / "data.csv").write_text(
        "hour,shop,price\n" + "".join(f"{h},{s},{(h - 9) ** 2 / 7 + ord(s):.3f}\n" for h, s in rows)
    )
    example = (ROOT / "README.md").read_text().split("```python\n")[1].split("```")[0]
    flags = f"--properties-file {LAPTOP[1]} pyspark-shell"
    env = environment("spark4", PYTHONPATH=str(installed), PYSPARK_SUBMIT_ARGS=flags)
    env["SPARK_SUBMIT_OPTS"] = QUICK_JVM
    example += "print(*(row.prediction for row in model.transform(data).collect()))"
    printed = run([python("spark4"), "-c", example], tmp_path, env)
    assert "{'hour': 0.9" in printed

    job = [ROOT / "bin/fastfood"]
    files = ["--input", "data.csv", "--model", "model"]
    run([*job, "train", *files, "--label", "price", "--test", "data.csv"], tmp_path, env)
    run([*job, "predict", *files, "--output", "out.csv"], tmp_path, env)
    expected = [line.split(",")[-1] for line in (tmp_path / "out.csv").read_text().split()[1:]]
    found = printed.splitlines()[-1].split()
    assert list(map(float, found)) == pytest.approx(list(map(float, expected)), rel=1e-5)


def wait_for(port, server):
    for _ in range(240):
        assert server.poll() is None, "The server ended."
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.5)
    pytest.fail("The server did not start.")


def test_a_pip_installed_client_works_through_connect(installed, tmp_path):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [home("spark4") / "bin/spark-submit", *LAPTOP, "--jars", LIBRARY]
    command += ["--conf", "spark.connect.grpc.binding.address=127.0.0.1"]
    command += ["--conf", f"spark.connect.grpc.binding.port={port}"]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    env = environment("spark4", SPARK_SUBMIT_OPTS=QUICK_JVM, PYTHONPATH=str(installed))
    with open(tmp_path / "server.log", "w") as log:
        server = subprocess.Popen(command, cwd=tmp_path, env=env, stdout=log, stderr=log)
        try:
            wait_for(port, server)
            client = [python("spark4"), HERE / "connect_app.py", f"sc://127.0.0.1:{port}"]
            assert "All checks passed" in run(client, tmp_path, env)
        finally:
            server.terminate()
            server.wait(60)
