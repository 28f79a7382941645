"""Starts a JVM in this process for the serving jar, and turns Python's values into Java's."""

import datetime
import decimal
import functools
import sys
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

try:
    import jpype
except ImportError as error:
    raise ImportError("Predictor needs JPype. Install sparkfastfood[serve].") from error

JARS = ("spark-fastfood-serve.jar", "commons-math3.jar")
_SIMD = "jdk.incubator.vector"
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
_starting = threading.Lock()


@functools.cache
def java(name: str) -> Any:
    """A Java class. The first call starts the JVM, unless the program has started its own."""
    with _starting:
        _start()
    return jpype.JClass(name)


@functools.cache
def _start() -> None:
    for name in JARS:
        jar = Path(__file__).resolve().parent / name
        if not jar.is_file():
            raise FileNotFoundError(
                f"This copy of sparkfastfood has no {name}. Install the package from a wheel, or "
                "with JDK 17 and Maven on the path."
            )
        jpype.addClassPath(str(jar))
    if jpype.isJVMStarted():
        return
    try:
        library = jpype.getDefaultJVMPath()
    except (jpype.JVMNotFoundException, OSError) as error:
        raise RuntimeError("Predictor needs Java 17 or later. Set JAVA_HOME to a JRE.") from error
    # A trimmed JRE may lack the module, and would then refuse to start.
    releases = [home / "release" for home in Path(library).resolve().parents[1:3]]
    simd = any(release.is_file() and _SIMD in release.read_text() for release in releases)
    flags = [f"--add-modules={_SIMD}"] if simd else []
    jpype.startJVM(library, *flags, interrupt=False)


@functools.lru_cache(maxsize=256)
def keys(names: tuple[object, ...]) -> Any:
    """Rows tend to repeat their keys, so each set of keys is converted once."""
    return jpype.JArray(jpype.JString)([str(name) for name in names])


def objects(values: Any) -> Any:
    return _object_array()([v if type(v) in _AS_THEY_ARE else convert(v) for v in values])


_AS_THEY_ARE = frozenset({float, str, bool, type(None)})


@functools.cache
def _object_array() -> Any:
    return jpype.JArray(java("java.lang.Object"))


def column(values: Any) -> Any:
    """A frame's column, or the rows of a matrix, as one Java array."""
    numbers = isinstance(values.dtype, np.dtype) and values.dtype.kind in "fi"
    return convert(np.asarray(values)) if numbers and values.ndim == 1 else objects(values)


def convert(value: Any) -> Any:
    """The Java value that Spark would hold for a Python one."""
    if isinstance(value, int):
        return value if abs(value) < 2**63 else java("java.math.BigInteger")(str(value))
    if isinstance(value, np.ndarray):
        return _array(value)
    if isinstance(value, np.float32 | np.float16):
        return None if np.isnan(value) else java("java.lang.Float")(float(value))
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return None
    if isinstance(value, np.datetime64 | np.timedelta64):
        unit = "datetime64[us]" if isinstance(value, np.datetime64) else "timedelta64[us]"
        return convert(value.astype(unit).item())
    if isinstance(value, np.generic):
        return convert(value.item())
    if value is None or isinstance(value, float | str | jpype.JObject):
        return value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _temporal(value)
    if isinstance(value, decimal.Decimal):
        return java("java.math.BigDecimal")(str(value)) if value.is_finite() else float(value)
    if isinstance(value, Mapping):
        bridge = java("sparkfastfood.serve.PythonBridge")
        return bridge.row(keys(tuple(value)), objects(value.values()))
    if isinstance(value, list | tuple | set | frozenset):
        return objects(value)
    if isinstance(value, bytes | bytearray):
        return jpype.JArray(jpype.JByte)(value)
    if hasattr(value, "tocsr") and (value.ndim == 1 or value.shape[0] == 1):  # SciPy's
        row = value.reshape(1, -1).tocsr(copy=True)
        row.sum_duplicates()
        return _sparse(row.shape[1], row.indices, row.data)
    if hasattr(value, "toArray"):  # PySpark's
        sparse = hasattr(value, "indices")
        return _sparse(value.size, value.indices, value.values) if sparse else _array(value.values)
    return str(value)


def _array(values: Any) -> Any:
    if values.ndim == 0:
        return convert(values[()])
    if values.ndim > 1 or values.dtype.kind not in "fi":
        return objects(values)
    if values.dtype.kind == "i":
        return jpype.JArray(jpype.JLong)(np.ascontiguousarray(values, np.int64))
    if values.dtype.itemsize <= 4:
        return jpype.JArray(jpype.JFloat)(np.ascontiguousarray(values, np.float32))
    return jpype.JArray(jpype.JDouble)(np.ascontiguousarray(values, np.float64))


def _sparse(size: int, indices: Any, values: Any) -> Any:
    return java("sparkfastfood.serve.PythonBridge").sparse(
        int(size),
        jpype.JArray(jpype.JInt)(np.ascontiguousarray(indices, np.int32)),
        _array(np.asarray(values, np.float64)),
    )


def _temporal(value: datetime.date | datetime.time | datetime.timedelta) -> Any:
    if isinstance(value, datetime.timedelta):
        seconds = 86_400 * value.days + value.seconds
        return java("java.time.Duration").ofSeconds(seconds, 1000 * value.microseconds)
    if isinstance(value, datetime.time):
        return java("java.time.LocalTime").parse(value.replace(tzinfo=None).isoformat())
    if not isinstance(value, datetime.datetime):
        return java("java.time.LocalDate").ofEpochDay((value - _EPOCH.date()).days)
    if value.utcoffset() is None:
        return java("java.time.LocalDateTime").parse(value.isoformat())
    since = value - _EPOCH
    seconds = 86_400 * since.days + since.seconds
    return java("java.time.Instant").ofEpochSecond(seconds, 1000 * since.microseconds)


def call(method: Any, *arguments: Any) -> Any:
    """Calls Java, and raises its refusals as Python's own."""
    try:
        return method(*arguments)
    except jpype.JException as error:
        for theirs, ours in (
            ("java.lang.IllegalArgumentException", ValueError),
            ("java.lang.IllegalStateException", TypeError),
            ("java.nio.file.NoSuchFileException", FileNotFoundError),
            ("java.io.IOException", OSError),
        ):
            if isinstance(error, java(theirs)):
                raise ours(str(error.getMessage())) from None
        raise
