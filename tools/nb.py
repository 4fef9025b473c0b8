"""Edit a notebook as text: `nb.py dump NB > f.py`, edit, `nb.py load NB < f.py`.

A cell starts at `# %% code ID` or `# %% markdown ID`; leave the id out for a new cell.
"""

import re
import sys
from pathlib import Path
from uuid import uuid4

from fastcore.nbio import mk_cell, new_nb, read_nb, write_nb

MARKER = re.compile(r"^# %% (code|markdown)(?: (\S+))?$", re.M)
KERNEL = {"kernelspec": {"display_name": "python3", "language": "python", "name": "python3"}}


def dump(path: Path) -> None:
    print("\n\n".join(f"# %% {c.cell_type} {c.id}\n{c.source}" for c in read_nb(path).cells))


def load(path: Path) -> None:
    """Replace the cells. One whose text is unchanged keeps its id and its outputs."""
    old = {(c.cell_type, c.source): c for c in read_nb(path).cells} if path.exists() else {}
    parts = MARKER.split(sys.stdin.read())[1:]
    if not parts:
        sys.exit("no cell markers on standard input")
    cells = []
    for kind, cell_id, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        source = text.strip("\n")
        kept = old.pop((kind, source), None)
        cells.append(kept or mk_cell(source, kind, id=cell_id or uuid4().hex[:8]))
    if len({c.id for c in cells}) < len(cells):
        sys.exit("two cells share an id")
    path.parent.mkdir(parents=True, exist_ok=True)
    write_nb(new_nb(cells, meta=KERNEL), path)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("dump", "load"):
        sys.exit(__doc__)
    {"dump": dump, "load": load}[sys.argv[1]](Path(sys.argv[2]))
