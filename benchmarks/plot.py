"""The plot of docs/performance.md. Only --plot imports this, so only that needs Matplotlib."""

from pathlib import Path
from typing import Mapping, Sequence

import matplotlib
from matplotlib.figure import Figure

Curves = Mapping[str, Sequence[float]]


def plot_by_budget(path: Path, title: str, budgets_mib: Sequence[int],
                   panels: Mapping[str, Curves]) -> None:
    """One panel for each quantity, side by side."""
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "prgraph"})
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    figure.suptitle(title)
    for axes, (quantity, curves) in zip(figure.subplots(1, len(panels)), panels.items()):
        for (name, values), marker in zip(curves.items(), "os"):
            axes.plot(budgets_mib, values, marker=marker, label=name)
        axes.set(xscale="log", xlabel="--memory, MiB", ylabel=quantity, ylim=0)
        axes.set_xticks(budgets_mib, [str(budget) for budget in budgets_mib])
        axes.minorticks_off()
        axes.grid(alpha=0.3)
        axes.legend(title="plan")
    figure.savefig(path, metadata={"Date": None, "Creator": None})
