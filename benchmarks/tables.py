"""Printing results as Markdown tables that also line up on a terminal."""

from typing import Sequence

from measure import MIB


def seconds_text(seconds: float) -> str:
    """Three significant digits, without an exponent."""
    decimals = sum(seconds < limit for limit in (100, 10, 1, 0.1, 0.01))
    return f"{seconds:.{decimals}f}"


def mib_text(size_bytes: float) -> str:
    return f"{size_bytes / MIB:,.1f}"


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """The first column is aligned to the left, and the others to the right."""
    widths = [max(3, *(len(cell) for cell in column)) for column in zip(header, *rows)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    print(f"\n### {title}\n")
    for first, *others in (header, rule, *rows):
        cells = [cell.rjust(width) for cell, width in zip(others, widths[1:])]
        print("| " + " | ".join([first.ljust(widths[0]), *cells]) + " |", flush=True)
