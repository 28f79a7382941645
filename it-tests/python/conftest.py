import fcntl
import shutil

import pytest
from distribution import HERE, ROOT, run


@pytest.fixture(scope="session")
def consumer(tmp_path_factory):
    """A Maven project outside the checkout, built on the library that a git clone installed."""
    # The workers' folders share a parent, so the first to come builds it for both.
    folder = tmp_path_factory.getbasetemp().parent
    project = folder / "consumer"
    with open(folder / "consumer.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not project.exists():
            build(folder, project)
    return project


def build(folder, project):
    run(["git", "clone", "-q", ROOT.as_uri(), "clone"], folder)
    run(
        ["mvn", "-B", "-q", "-pl", "spark-fastfood", "-am", "-Dmaven.test.skip=true", "install"],
        folder / "clone",
    )
    shutil.copytree(
        ROOT / "it-tests/src/test/java/sparkfastfood/consumer",
        project / "src/main/java/sparkfastfood/consumer",
    )
    shutil.copy(HERE / "consumer-pom.xml", project / "pom.xml")
    run(["mvn", "-B", "-q", "package"], project)
