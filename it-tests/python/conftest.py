import fcntl
import os
import shutil

import pytest
from distribution import HERE, ROOT, python, run


def built_once(tmp_path_factory, name, build):
    """A folder that the first worker to come builds for all, beside the workers' own."""
    parent = tmp_path_factory.getbasetemp()
    parent = parent.parent if "PYTEST_XDIST_WORKER" in os.environ else parent
    with open(parent / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (parent / name).exists():
            build(tmp_path_factory.mktemp("scratch"), parent / name)
    return parent / name


@pytest.fixture(scope="session")
def consumer(tmp_path_factory):
    """A Maven project outside the checkout, built on the library that a git clone installed."""
    return built_once(tmp_path_factory, "consumer", build_consumer)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The Python package, as pip installs it from a git repository."""
    return built_once(tmp_path_factory, "packages", install_package)


def build_consumer(scratch, project):
    run(["git", "clone", "-q", ROOT.as_uri(), "clone"], scratch)
    # The build that runs these tests has checked the API and made the Javadoc.
    skipped = ["-Dmaven.test.skip=true", "-Djapicmp.skip=true", "-Dmaven.javadoc.skip=true"]
    run(["mvn", "-B", "-q", "-pl", "spark-fastfood", "-am", *skipped, "install"], scratch / "clone")
    shutil.copytree(
        ROOT / "it-tests/src/test/java/sparkfastfood/consumer",
        project / "src/main/java/sparkfastfood/consumer",
    )
    shutil.copy(HERE / "consumer-pom.xml", project / "pom.xml")
    run(["mvn", "-B", "-q", "package"], project)


def install_package(source, folder):
    # A repository of its own, since pip's partial clone of a shallow one takes minutes.
    run(["git", "checkout-index", "-a", f"--prefix={source}/"], ROOT)
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init", "-q"], ["add", "-A"], [*author, "commit", "-qm", "All"]):
        run(["git", *command], source)
    url = f"git+{source.as_uri()}#subdirectory=spark-fastfood/python"
    run(
        [python("spark4"), "-m", "pip", "install", "-q", "--no-deps", "--target", folder, url],
        folder.parent,
    )
