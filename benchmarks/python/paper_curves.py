"""The paper's two figures: the kernel's error and the test error, as the frequencies grow."""

from pathlib import Path
from statistics import mean, stdev

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from jvm import RESULTS, Result, run_main
from paper_accuracy import SEEDS
from tables import select, table


def measure_approximation(quick: bool) -> list[Result]:
    sizes = [2, 16, 64] if quick else [20, *(4**power for power in range(2, 8))]
    return run_main("paper.Approximation", sizes, quick=quick)


def measure_width(quick: bool, data: Path) -> list[Result]:
    sizes = [200, 2, 16] if quick else [10**9, SEEDS, 8, 32, 128, 512, 2048]
    return run_main("paper.ErrorAgainstWidth", [data, *sizes], heap="4g", quick=quick)


def draw(results: list[Result], key: str, title: str, label: str) -> tuple[Figure, Axes, str]:
    """Plots each method's mean and deviation over the seeds, and tabulates the means."""
    figure = Figure(figsize=(7.5, 4.6), layout="constrained")
    axes = figure.subplots()
    widths = sorted({result["n"] for result in results})
    rows = []
    methods = dict.fromkeys(result["method"] for result in results)
    for method, marker in zip(methods, "osD^vx", strict=False):
        samples = [[r[key] for r in select(results, method=method, n=n)] for n in widths]
        means = list(map(mean, samples))
        deviations = list(map(stdev, samples))
        axes.errorbar(widths, means, deviations, marker=marker, label=method, capsize=3, ms=4)
        rows.append([method, *means])
    seeds = max(result["seed"] for result in results)
    axes.set(xscale="log", yscale="log", title=title, xlabel="Frequencies n (2n components)")
    axes.set_ylabel(f"{label}\n(mean and deviation over {seeds} seeds)")
    axes.set_xticks(widths, labels=[f"{n:,}" for n in widths])
    axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
    axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.grid(alpha=0.3)
    return figure, axes, table(label, ["n", *widths], rows)


def report_approximation(results: list[Result]) -> str:
    title = f"The RBF kernel (σ = {results[0]['sigma']:.2f}) on 4,000 points of $[0,1]^{{10}}$"
    figure, axes, text = draw(results, "error", title, "Mean absolute error of the kernel")
    axes.legend(title="Projection")
    figure.savefig(RESULTS / "approximation.png", dpi=110)
    return text


def report_width(results: list[Result]) -> str:
    title = "Ridge regression on the CPU data (lower is better)"
    exact, *approximate = results
    figure, axes, text = draw(approximate, "rmse", title, "Test RMSE")
    axes.axhline(exact["rmse"], color="black", linestyle=":", label=exact["method"])
    axes.yaxis.set_minor_formatter(FormatStrFormatter("%g"))
    axes.grid(alpha=0.3, axis="y", which="minor")
    axes.legend()
    figure.savefig(RESULTS / "cpu-width.png", dpi=110)
    return text
