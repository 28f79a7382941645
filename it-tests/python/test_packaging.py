import os
import subprocess
import zipfile

from distribution import LIBRARY, QUICK_JVM, ROOT, environment, run, submit

APP = "sparkfastfood.consumer.PipelineApp"


def names(jar):
    with zipfile.ZipFile(jar) as archive:
        return archive.namelist()


def test_the_jar_holds_only_the_library():
    assert all(name.startswith(("sparkfastfood/", "META-INF/")) for name in names(LIBRARY))
    assert "sparkfastfood/ml.py" in names(LIBRARY)
    assert "sparkfastfood/ml/Fastfood.java" in names(str(LIBRARY).replace(".jar", "-sources.jar"))
    assert "sparkfastfood/ml/Fastfood.html" in names(str(LIBRARY).replace(".jar", "-javadoc.jar"))


def test_an_outside_maven_project_runs_a_pipeline(consumer):
    class_path = "target/classes" + os.pathsep + (consumer / "target/classpath.txt").read_text()
    flags = ["-Dspark.master=local[2]", "-Dspark.ui.enabled=false", *QUICK_JVM.split()]
    flags += [
        f"--add-opens=java.base/{p}=ALL-UNNAMED"
        for p in ("sun.nio.ch", "java.nio", "java.lang.invoke", "java.util")
    ]
    output = run(
        ["java", *flags, "-cp", class_path, APP, "pipeline"], consumer, environment("spark3")
    )
    assert float(output.split()[-1]) > 0.95


def test_the_launcher_submits_through_spark_home(tmp_path):
    (tmp_path / "données [1].csv").write_text(
        "x;y\n" + "".join(f"{i % 50},5;{'ab'[i % 50 // 25]}\n" for i in range(200))
    )
    train = ["train", "--input", "données [1].csv", "--num-components", "32", "--model", "model"]
    env = environment("spark3", SPARK_SUBMIT_OPTS=QUICK_JVM)
    assert "Test accuracy  1.000" in run([ROOT / "bin/fastfood", *train], tmp_path, env)


def test_spark_submit_finds_the_library_as_a_package(consumer, tmp_path):
    arguments = [
        "--packages",
        "sparkfastfood:spark-fastfood:0.1.0",
        "--conf",
        f"spark.jars.ivy={tmp_path / 'ivy'}",
    ]
    arguments += ["--class", APP, consumer / "target/consumer-1.jar", "pipeline"]
    assert (
        float(submit("spark4", arguments, tmp_path, SPARK_SUBMIT_OPTS=QUICK_JVM).split()[-1]) > 0.95
    )


def test_a_task_that_runs_out_of_memory_ends_with_advice(tmp_path):
    (tmp_path / "rows.csv").write_text("x\n" + "".join(f"{i % 7}.5\n" for i in range(99)))
    featurize = ["featurize", "--input", "rows.csv", "--output", "wide.parquet"]
    finished = subprocess.run(
        [ROOT / "bin/fastfood", "--driver-memory=500m", *featurize, "--num-components=4194304"],
        cwd=tmp_path,
        env=environment("spark4", SPARK_SUBMIT_OPTS=QUICK_JVM),
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert finished.returncode == 1, finished.stderr
    assert "ran out of memory" in finished.stderr and "Raise --driver-memory" in finished.stderr
    assert "\tat " not in finished.stderr
    assert not (tmp_path / "wide.parquet").exists()
