"""Kernel methods for PySpark.

The stages are in :mod:`sparkfastfood.ml`. :mod:`sparkfastfood.serve` predicts without Spark.
"""

from pathlib import Path

__all__ = ["jar_path"]
__version__ = "0.1.0"


def jar_path() -> str:
    """The path of the library's jar, for the setting ``spark.jars``."""
    package = Path(__file__).resolve().parent
    # The wheel carries the jar, and the jar carries this package.
    for jar in (package / "spark-fastfood.jar", package.parent):
        if jar.is_file():
            return str(jar)
    raise FileNotFoundError(
        "This copy of sparkfastfood has no jar, since Maven was not there to build it. "
        "Install JDK 17 and Maven, and then install the package again."
    )
