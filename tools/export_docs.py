"""Turn a notebook into Markdown, in two forms.

The site has a page for every notebook, with typeset maths and players. The README, the guides and
the reference are also committed, as plain Markdown that reads in a repository's browser.
"""

import base64
import inspect
import os
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import yaml
from latex2mathml.converter import convert
from nbdev.process import NBProcessor

DOCS, SITE_PAGES, INDEX = Path("docs"), Path("build/pages"), Path("nbs/index.ipynb")
MATH = re.compile(r"(```.*?```|`[^`]*`)|\$\$(.+?)\$\$|\$([^$\n]+)\$", re.S)
LINK = re.compile(r"\]\((?!https?:)([^)#]+\.(?:ipynb|png))(#[^)]*)?\)(?!`)")  # not in code
API_ENTRY = re.compile(r"^::: (\S+)((?:\n    .*)*)", re.M)


def site_page(notebook: Path) -> Path:
    return Path(SITE_PAGES, *notebook.parts[1:]).with_suffix(".md")


def plain_page(notebook: Path) -> Path | None:
    """Where a notebook's plain Markdown is committed, if it is."""
    if notebook == INDEX:
        return Path("README.md")
    committed = notebook.parent.name in ("guides", "reference")
    return Path(DOCS, *notebook.parts[1:]).with_suffix(".md") if committed else None


def relative(target: Path, page: Path) -> str:
    return Path(os.path.relpath(target, page.parent)).as_posix()


def relinked(notebook: Path, page: Path, plain: bool, link: re.Match[str]) -> str:
    """A link to a notebook leads to its page, or to the notebook itself where it has none."""
    target, anchor = Path(os.path.normpath(notebook.parent / link[1])), link[2] or ""
    if plain:
        target, anchor = plain_page(target) or target, anchor.lower().replace(".", "")
    elif target.suffix == ".ipynb":
        target = site_page(target)
    else:
        target = SITE_PAGES / target.relative_to(DOCS)
    return f"]({relative(target, page)}{anchor})"


def mathml(match: re.Match[str]) -> str:
    if match[1]:
        return match[1]
    markup = convert(match[2] or match[3], display="block" if match[2] else "inline")
    markup = re.sub(r">\\(\||[lr]?Vert)<", ">‖<", markup)  # the converter misses these after \big
    if match[2]:
        return f'<div class="equation">{markup}</div>'
    # Markdown would take a line that starts with <math> for a block of HTML.
    starts_line = not match.string[: match.start()].rpartition("\n")[2].strip()
    return f"<span>{markup}</span>" if starts_line else markup


def documented(name: str, value: Any) -> str:
    """The signature and the docstring of a function, a class or a property."""
    if inspect.isfunction(value) or inspect.ismethod(value):
        arguments = inspect.signature(value).parameters.values()
        name += str(inspect.Signature([x.replace(annotation=x.empty) for x in arguments]))
    text = "" if isinstance(value, dict) else inspect.getdoc(value) or ""
    return "\n".join([name, *(f"    {line}".rstrip() for line in text.splitlines())])


def spelt_out(entry: re.Match[str]) -> str:
    """An entry of the API reference, which the site leaves to mkdocstrings."""
    value, name = resolve_name(entry[1]), entry[1].rpartition(".")[2]
    options = (yaml.safe_load(entry[2]) or {}).get("options", {})
    members = [*(options.get("members") or ()), *options.get("inherited_members", ())]
    parts = [
        documented(name, value),
        *(documented(f"{name}.{x}", getattr(value, x)) for x in members),
    ]
    return f"### {entry[1]}\n\n```text\n" + "\n\n".join(parts) + "\n```"


def output_block(output: dict[str, Any], image: Path, page: Path, source: Path | None) -> str:
    """One output of a cell. A plain page sends its reader to the `source` notebook for sound."""
    data = output.get("data", {})
    for kind, suffix in (("image/png", ".png"), ("image/jpeg", ".jpg")):
        if kind in data:
            image.with_suffix(suffix).write_bytes(base64.b64decode("".join(data[kind])))
            return f"![Output of the code above]({relative(image.with_suffix(suffix), page)})"
    if "text/markdown" in data:
        return "".join(data["text/markdown"])
    html = "".join(data.get("text/html", ""))
    text = "".join(data.get("text/plain") or output.get("text", "")).rstrip()
    if html and not source:
        lines = (line.strip() for line in html.splitlines() if line.strip())
        return "<div>\n" + "\n".join(lines) + "\n</div>"
    if source and "<audio" in html:
        return f"*{text}. Hear them in [the notebook]({relative(source, page)}), or on the site.*"
    return f"```text\n{text}\n```" if text and output.get("name") != "stderr" else ""


def blocks(notebook: Path, page: Path, pictures: Path, plain: bool) -> Iterator[str]:
    """The page, block by block. Exported code is shown: reading it is the point of the book."""
    for cell in NBProcessor(notebook, process=True).nb.cells:
        directives = cell.directives_
        if {"hide", "test", "default_exp"} & set(directives):
            continue
        if cell.cell_type == "markdown":
            text = LINK.sub(partial(relinked, notebook, page, plain), cell.source)
            yield API_ENTRY.sub(spelt_out, text) if plain else MATH.sub(mathml, text)
            continue
        if "echo" not in directives:
            fence = "````" if "```" in cell.source else "```"
            yield f"{fence}python\n{cell.source}\n{fence}"
        for i, output in enumerate(cell.get("outputs", [])):
            image = pictures / f"{notebook.stem}--{cell.id}-{i}"
            yield output_block(output, image, page, notebook if plain else None)


def write_page(notebook: Path, page: Path, plain: bool) -> None:
    pictures = DOCS if page == plain_page(INDEX) else page.parent
    pictures.mkdir(parents=True, exist_ok=True)
    for image in pictures.glob(f"{notebook.stem}--*"):
        image.unlink()
    footer = f"<!-- AUTOGENERATED! DO NOT EDIT! File to edit: {notebook.as_posix()}. -->"
    text = "\n\n".join([*filter(None, blocks(notebook, page, pictures, plain)), footer])
    page.write_text(text + "\n", encoding="utf-8")
