"""Builds the library's jar and the serving jars with Maven, and puts them in the wheel."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

MODULE = Path(__file__).resolve().parents[1]


class BuildWithJar(build_py):
    def run(self) -> None:
        super().run()
        maven = shutil.which("mvn")
        # A Connect client needs no jar and may have no Java, so this is not an error.
        if maven is None or not (MODULE / "pom.xml").exists():
            self.warn("Without Maven and the whole repository, the package gets no jar.")
            return
        goals = ["-pl", "serve", "-am", "-Dmaven.test.skip=true", "package"]
        subprocess.run([maven, "-B", "-q", *goals], cwd=MODULE.parent, check=True)
        version = self.distribution.get_version()
        serve = MODULE.parent / "serve/target"
        jars = {
            "spark-fastfood.jar": MODULE / "target" / f"spark-fastfood-{version}.jar",
            "spark-fastfood-serve.jar": serve / f"spark-fastfood-serve-{version}.jar",
            "commons-math3.jar": max(serve.glob("commons-math3-*.jar")),
        }
        for name, jar in jars.items():
            shutil.copy(jar, Path(self.build_lib, "sparkfastfood", name))


setup(cmdclass={"build_py": BuildWithJar})
