"""The feature map alone, beside its peers."""

import json
import os
import subprocess
import sys
from pathlib import Path

from matplotlib.figure import Figure

from jvm import RESULTS, SIMD, Result, run_jmh, run_main
from tables import select, table

SHAPES = ["32/2048", "128/2048", "784/8192", "1024/16384", "4096/32768", "8192/65536"]
PRECISIONS = ["double", "float"]
PEERS = ["numpy-dense", "RBFSampler", "scikit-learn-extra", "xGPR"]
MAIN = "JDK 17, SIMD"


def measure_peer(peer: str, shape: str, quick: bool) -> list[Result]:
    # scikit-learn-extra was built for NumPy 1, so it has an environment of its own.
    venv = "benchmarks-extra" if peer == "scikit-learn-extra" else "benchmarks"
    python = Path(sys.prefix).parent / venv / "bin" / "python"
    # Either of these would hold NumPy to older BLAS kernels.
    env = {
        k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
    }
    command = [
        str(python),
        str(Path(__file__).with_name("peers.py")),
        peer,
        "0.001" if quick else "0.25",
        shape,
    ]
    finished = subprocess.run(
        command, env={**env, "OMP_NUM_THREADS": "1"}, capture_output=True, text=True
    )
    if finished.returncode:
        if "ModuleNotFoundError" not in finished.stderr:
            raise RuntimeError(f"{peer} failed at {shape}: {finished.stderr}")
        print(f"{peer} is not installed, and is left out.", file=sys.stderr)
        return []
    results: list[Result] = json.loads(finished.stdout)
    return results


def measure_shape(shape: str, quick: bool) -> list[Result]:
    """Ours and the peers back to back, since a shared machine's speed drifts."""
    results: list[Result] = []

    def ours(setup: str, pattern: str, flags: list[str], home: str | None = None) -> None:
        results.extend(
            {**r, "setup": setup} for r in run_jmh(pattern, flags, quick, home, shape=shape)
        )

    ours(MAIN, "MapBenchmark|ModelBenchmark", [SIMD])
    for peer in PEERS:
        results += measure_peer(peer, shape, quick)
    ours("JDK 17, scalar", "MapBenchmark.batch", [])
    if not quick:
        shared = run_jmh("MapBenchmark.batch", [SIMD], quick, shape=shape, projection="shared")
        results += [{**r, "setup": f"{MAIN}, `shared`"} for r in shared]
        if home := os.environ.get("JAVA25_HOME"):
            ours("JDK 25, SIMD", "MapBenchmark.batch", [SIMD], home)
    return results + run_main("speed.ModelSizes", [shape])


def measure(quick: bool) -> list[Result]:
    return [
        result for shape in SHAPES[: 1 if quick else None] for result in measure_shape(shape, quick)
    ]


def best(results: list[Result], setup: str, shape: str, precision: str) -> float:
    """Our time at our best batch size, as the peers' is at theirs."""
    return float(
        min(r["micros"] for r in select(results, setup=setup, shape=shape, precision=precision))
    )


def report(results: list[Result]) -> str:
    shapes = [shape for shape in SHAPES if select(results, shape=shape)]
    setups = list(dict.fromkeys(result["setup"] for result in results if "setup" in result))

    def series(key: str, **wanted: object) -> list[float | str]:
        return [
            next((r[key] for r in select(results, shape=s, **wanted) if key in r), "")
            for s in shapes
        ]

    def ratios(above: list[float | str], below: list[float | str]) -> list[float | str]:
        return [float(a) / float(b) if a and b else "" for a, b in zip(above, below, strict=True)]

    text = ""
    for precision in PRECISIONS:
        rows: list[list[float | str]] = []
        for setup in setups:
            for method, name in (("batch", "16 rows"), ("oneRow", "one row")):
                times = series("micros", setup=setup, method=method, precision=precision)
                rows += [[f"{setup}, {name}", *times]] if any(times) else []
        rows += [[peer, *series("best", peer=peer, precision=precision)] for peer in PEERS]
        fastest: list[float | str] = [
            min(r["best"] for r in select(results, shape=s, precision=precision) if "peer" in r)
            for s in shapes
        ]
        ours: list[float | str] = [best(results, MAIN, shape, precision) for shape in shapes]
        rows.append([f"**Fastest peer over {MAIN}**", *ratios(fastest, ours)])
        text += table(f"Microseconds a row, in {precision}", ["d / n", *shapes], rows)
    model = series("micros", method="transform")
    dense = series("oneRow", peer="numpy-dense", precision="double")
    matrices: list[float | str] = [8 * int(s.split("/")[0]) * int(s.split("/")[1]) for s in shapes]
    rows = [
        ["`FastfoodModel.transform(Vector)`, µs", *model],
        [
            "**Over the map's own time**",
            *ratios(model, series("micros", setup=MAIN, method="oneRow", precision="double")),
        ],
        ["Dense NumPy map, µs", *dense],
        ["**Times as fast**", *ratios(dense, model)],
        ["Broadcast, bytes", *series("bytes")],
        ["**Times smaller than the dense matrix**", *ratios(matrices, series("bytes"))],
    ]
    plot(results, shapes)
    return text + table("One row at a time, in double", ["d / n", *shapes], rows)


def plot(results: list[Result], shapes: list[str]) -> None:
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    figure.suptitle("RBF features on one core, each at its best batch size (lower is better)")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, precision in zip(panels, PRECISIONS, strict=True):
        sizes = [tuple(map(int, shape.split("/"))) for shape in shapes]
        lines = [
            (name, style, [best(results, setup, shape, precision) for shape in shapes])
            for name, style, setup in (
                ("spark-fastfood", "o-", MAIN),
                ("spark-fastfood, scalar", "o:", "JDK 17, scalar"),
            )
        ]
        lines += [
            (peer, "s--", [r["best"] for r in select(results, peer=peer, precision=precision)])
            for peer in PEERS
        ]
        for name, style, micros in lines:
            if micros:
                times = [1000 * time / n for time, (_, n) in zip(micros, sizes, strict=True)]
                axes.loglog([d for d, _ in sizes], times, style, label=name, markersize=4)
        widths = [int(shape.split("/")[0]) for shape in shapes if shape != "784/8192"]
        axes.set(title=f"In {precision}", xlabel="Input width d")
        axes.set_xticks(widths, labels=list(map(str, widths)))
        axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("Nanoseconds per frequency")
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=6, frameon=False
    )
    figure.savefig(RESULTS / "map-speed.png", dpi=110)
