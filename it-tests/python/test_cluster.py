"""One jar on each Spark line and JDK, with executors in their own JVMs."""

import os

from distribution import LIBRARY, PATIENT_JVM, submit


def test_one_jar_serves_every_line_and_their_models_load_on_each_other(consumer, tmp_path):
    assert "JAVA25_HOME" in os.environ, "Set JAVA25_HOME to a JDK 25."
    runs = [
        ("spark4", {"JAVA_HOME": os.environ["JAVA25_HOME"]}, "4.3.0 on JDK 25", "calm"),
        ("spark3", {}, "3.5.10 on JDK 17", "calm"),
        ("spark4", {}, "4.3.0 on JDK 17", "kill"),
    ]
    for earlier, (line, jdk, versions, mode) in enumerate(runs):
        arguments = ["--master", "local-cluster[2,1,1024]", "--jars", LIBRARY]
        for setting in (
            "serializer=org.apache.spark.serializer.KryoSerializer",
            "kryo.registrator=sparkfastfood.ml.FastfoodKryoRegistrator",
            "kryo.registrationRequired=true",
            f"driver.extraJavaOptions={PATIENT_JVM}",
            f"executor.extraJavaOptions={PATIENT_JVM}",
        ):
            arguments += ["--conf", f"spark.{setting}"]
        arguments += [
            "--class",
            "sparkfastfood.consumer.ClusterApp",
            consumer / "target/consumer-1.jar",
        ]
        output = submit(line, [*arguments, tmp_path / "models", mode], tmp_path, **jdk)
        assert f"Spark {versions}: checked {earlier + 1} saved pipeline(s)" in output
        assert output.count("Killed executor") == (4 if mode == "kill" else 0)
