import shutil

import pytest
from distribution import HERE, ROOT, run


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker takes all that use the consumer, so that the library is installed once."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(str("consumer" in item.fixturenames)))


@pytest.fixture(scope="session")
def consumer(tmp_path_factory):
    """A Maven project outside the checkout, built on the library that a git clone installed."""
    folder = tmp_path_factory.mktemp("outside")
    run(["git", "clone", "-q", ROOT.as_uri(), "clone"], folder)
    run(
        ["mvn", "-B", "-q", "-pl", "spark-fastfood", "-am", "-Dmaven.test.skip=true", "install"],
        folder / "clone",
    )
    project = folder / "consumer"
    shutil.copytree(
        ROOT / "it-tests/src/test/java/sparkfastfood/consumer",
        project / "src/main/java/sparkfastfood/consumer",
    )
    shutil.copy(HERE / "consumer-pom.xml", project / "pom.xml")
    run(["mvn", "-B", "-q", "package"], project)
    return project
