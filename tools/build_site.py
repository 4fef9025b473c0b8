"""Build the site in site/ from the notebooks' stored outputs, and check it.

It fails on a warning, a notebook that is not in the navigation, a broken link, maths that was not
typeset, and anything that a page would fetch from the network.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import yaml
from export_docs import DOCS, SITE_PAGES, site_page, write_page
from lxml import html
from regenerate import ROOT, all_notebooks

FETCHED = "//@src | //link[@rel='stylesheet' or @rel='icon' or @rel='preconnect']/@href"
PROSE = "//article//text()[not(ancestor::code or ancestor::script or ancestor::style)]"
# The search cannot be told to rank a page low, and a module's title would come before a guide's.
UNSEARCHED = "---\nsearch:\n  exclude: true\n---\n\n"


def listed(entry: Any) -> list[Path]:
    """The pages under an entry of the navigation."""
    if isinstance(entry, str):
        return [SITE_PAGES / entry]
    children = entry.values() if isinstance(entry, dict) else entry
    return [page for child in children for page in listed(child)]


def navigation() -> dict[str, Any]:
    """What is under each tab."""
    tabs = yaml.safe_load(Path("mkdocs.yml").read_text(encoding="utf-8"))["nav"]
    return {name: entry for tab in tabs for name, entry in tab.items()}


def navigation_faults(notebooks: list[Path]) -> Iterator[str]:
    pages = listed(navigation())
    for notebook in notebooks:
        if (count := pages.count(site_page(notebook))) != 1:
            yield f"{notebook} must be in the nav of mkdocs.yml once, not {count} times"
    for page in sorted(set(pages) - set(map(site_page, notebooks))):
        yield f"mkdocs.yml lists {page}, which has no notebook"


def page_faults(site: Path) -> Iterator[str]:
    # The page for a missing address is served from anywhere, so its links start at the root.
    pages = {p.resolve(): html.parse(p) for p in site.rglob("*.html") if p.name != "404.html"}
    anchors = {path: {"", *page.xpath("//@id")} for path, page in pages.items()}
    for path, page in pages.items():
        name, fetched = path.relative_to(site.resolve()), set(page.xpath(FETCHED))
        for link in sorted({*fetched, *page.xpath("//a/@href")}):
            url = urlsplit(link)
            if url.scheme or url.netloc:
                if link in fetched and url.scheme != "data":
                    yield f"{name} fetches {link}"
                continue
            target = Path(os.path.normpath(path.parent / unquote(url.path))) if url.path else path
            if not target.exists() or unquote(url.fragment) not in anchors.get(target, {""}):
                yield f"{name} links to {link}, which is not there"
        unset = page.xpath(f"//math//text()[contains(., '\\')] | {PROSE}[contains(., '$')]")
        yield from (f"{name} has maths that is not typeset: {text[:60]!r}" for text in unset)


def stop_on(faults: Iterator[str]) -> None:
    if text := "\n".join(faults):
        sys.exit(text)


def main() -> None:
    os.chdir(ROOT)
    notebooks = all_notebooks()
    stop_on(navigation_faults(notebooks))
    shutil.rmtree(SITE_PAGES, ignore_errors=True)
    shutil.copytree(DOCS / "assets", SITE_PAGES / "assets")
    for notebook in notebooks:
        write_page(notebook, site_page(notebook), plain=False)
    for page in listed(navigation()["Appendix"]):
        page.write_text(UNSEARCHED + page.read_text(encoding="utf-8"), encoding="utf-8")
    command = [sys.executable, "-m", "zensical", "build", "--strict", "--clean"]
    built = subprocess.run(command, capture_output=True, text=True, check=False)
    log = re.sub(r"\x1b\[[\d;]*m", "", built.stdout + built.stderr)  # without its colours
    if built.returncode or "warning" in log.lower():
        sys.exit(log)
    stop_on(page_faults(Path("site")))
    print(f"Built {len(notebooks)} pages: open site/index.html")


if __name__ == "__main__":
    main()
