"""Finds results, and formats them as Markdown."""

from collections.abc import Iterable, Sequence

from jvm import Result


def select(results: Iterable[Result], **wanted: object) -> list[Result]:
    return [r for r in results if all(r.get(key) == value for key, value in wanted.items())]


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return (
        f"### {title}\n\n"
        + "".join(f"| {' | '.join(map(cell, line))} |\n" for line in lines)
        + "\n"
    )
