import nbformat
import pytest
from nbclient import NotebookClient


@pytest.mark.parametrize(
    "name",
    [
        "recommendations",
        *(pytest.param(n, marks=pytest.mark.release) for n in ["study", "recovery"]),
    ],
)
def test_the_notebook_runs_and_draws_its_chart(root, name):
    notebook = nbformat.read(root / "notebooks" / f"{name}.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": root / "notebooks"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
