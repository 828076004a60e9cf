"""Solves the examples of lists, a roster and a schedule, and draws each as an SVG file."""

import numpy as np
import vrplib
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from roster import Roster
from routes import Routes
from schedule import Schedule, simulate

import ilskit


def draw_routes(axes: Axes, path: str) -> None:
    result = ilskit.solve(Routes, path, moves=300_000, seed=1)
    places = vrplib.read_instance(path)["node_coord"]
    for route in filter(None, result.solution):
        axes.plot(*places[[0, *np.add(route, 1), 0]].T, marker="o", markersize=4)
    axes.plot(*places[0], "ks")
    axes.set(title=f"Length {result.objective}", aspect="equal", xticks=[], yticks=[])


def draw_roster(axes: Axes, path: str) -> None:
    result = ilskit.solve(Roster, path, moves=500_000, seed=1)
    grid = np.reshape(result.solution, Roster().load(path).off.shape)
    colours = ListedColormap(["#f4f4f4", "#f3cf7a", "#7fb5d0"])
    axes.pcolormesh(grid, cmap=colours, edgecolors="white")
    for nurse, day in np.argwhere(grid):
        axes.text(day + 0.5, nurse + 0.5, " EL"[grid[nurse, day]], ha="center", va="center")
    nurses, days = map(np.arange, grid.shape)
    axes.set_xticks(days + 0.5, ["MTWTFSS"[day % 7] for day in days])
    axes.set_yticks(nurses + 0.5, [f"nurse {nurse}" for nurse in nurses])
    axes.invert_yaxis()
    axes.set_title(f"Early and late shifts, at a cost of {result.objective}")


def draw_schedule(axes: Axes, path: str) -> None:
    result, shop = ilskit.solve(Schedule, path, moves=200_000, seed=1), Schedule().load(path)
    order, choice = map(np.array, result.solution)
    options, starts = shop.first_option[:-1] + choice, np.zeros(len(order))
    simulate((order, choice), shop, starts)
    machines, times = shop.machine[options], shop.time[options]
    colours = [f"C{job}" for job in shop.job]
    bars = axes.barh(machines, times, left=starts, color=colours, alpha=0.6, edgecolor="white")
    axes.bar_label(bars, shop.job, label_type="center")
    axes.set_yticks(range(shop.machines), [f"machine {m}" for m in range(shop.machines)])
    axes.invert_yaxis()
    axes.set(title=f"The jobs' operations, which end at {result.objective}", xlabel="time")


if __name__ == "__main__":
    for name, draw, path in [
        ("routes", draw_routes, "deliveries.vrp"),
        ("roster", draw_roster, "ward.json"),
        ("schedule", draw_schedule, "orders.fjs"),
    ]:
        figure = Figure(figsize=(6, 3.4), layout="constrained")
        draw(figure.subplots(), path)
        figure.savefig(f"{name}.svg", metadata={"Date": None})
