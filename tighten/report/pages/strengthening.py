"""The page of `strengthen`, with the model's matrix sorted by blocks."""

from typing import Any

import numpy as np

from tighten.model import title
from tighten.report.pages.page import page
from tighten.report.strengthening import comparison
from tighten.strengthening.choice import Strengthening

_CELLS = 500  # along each side of the picture
_COLOURS = ("#ffffff00", "#2563eb", "#0d9488", "#ea580c")  # none, blocks in turn, linking rows


def strengthening_page(work: Strengthening, data: dict[str, Any]) -> str:
    names = work.structure.names
    examples = [names[block.columns[0]] for block in work.decomposition.blocks]
    values = {"data": data, "comparison": comparison(data), "examples": examples}
    return page(
        __package__,
        "strengthening.html",
        title=title(work.original),
        matrix=_matrix(work),
        **values,
    )


def _matrix(work: Strengthening) -> Any:
    from matplotlib.colors import ListedColormap
    from matplotlib.figure import Figure

    structure, (blocks, linking) = work.structure, work.decomposition
    rows = [(row, 1 + k % 2) for k, block in enumerate(blocks) for row in block.rows]
    rows += [(row, 3) for row in linking]
    order = dict.fromkeys(
        [*(j for block in blocks for j in block.columns), *range(len(structure.names))]
    )
    places = np.argsort(list(order))
    height, width = max(len(rows), 1), len(places)
    cells = np.zeros((min(height, _CELLS), min(width, _CELLS)), int)
    for place, (row, colour) in enumerate(rows):
        columns = places[list(structure.rows[row].columns)]
        cells[place * len(cells) // height, columns * cells.shape[1] // width] = colour
    figure = Figure(figsize=(7, 6), layout="constrained")
    axes = figure.add_subplot(xlabel="variables, by block", ylabel="rows, by block")
    shape: dict[str, Any] = {
        "aspect": "auto",
        "extent": (0, width, height, 0),
        "interpolation": "none",
    }
    axes.imshow(cells, cmap=ListedColormap(_COLOURS), vmin=0, vmax=3, **shape)
    return figure
