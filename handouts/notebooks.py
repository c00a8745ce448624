"""The chapters without their solutions, with a cell for each answer."""

import re
from pathlib import Path

import nbformat

SOLUTION = re.compile(r"^(`{3,})\{solution\}.*?^\1$\n*", re.DOTALL | re.MULTILINE)


def write(book: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    for source in sorted(book.glob("[0-9]*.ipynb")):
        notebook = nbformat.read(source, as_version=4)
        cells, notebook.cells = notebook.cells, []
        for cell in cells:
            notebook.cells.append(cell)
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
                continue
            text = SOLUTION.sub("", cell.source).strip()
            cell.source = text.replace("The code in the solutions runs", "Run your code")
            if "{exercise}" in text:
                notebook.cells.append(nbformat.v4.new_code_cell("# Your answer"))
        nbformat.write(notebook, output / source.name)
