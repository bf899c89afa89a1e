import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(
        page for folder in ("docs", "examples", "papers") for page in (ROOT / folder).rglob("*.md")
    ),
]
APART = {"tutorial.md"}  # it has its own test


def examples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.filterwarnings("ignore:not proved")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if examples(page) and page.name not in APART],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    for name, content in re.findall(r"Save this as `(.*?)`:\s+```text\n(.*?)```", text, re.DOTALL):
        Path(name).write_text(content, encoding="utf-8")
    assert any(re.search(r"^assert( |_\w+\()", block, re.MULTILINE) for block in examples(page))
    script = tmp_path / "examples_of_page.py"  # in a file, since the prover reads a model's source
    script.write_text("\n".join(examples(page)), encoding="utf-8")
    runpy.run_path(str(script))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    """Each as a file and an anchor, which may be empty."""
    found = re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", prose(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def anchors(page):
    """As git hosts spell them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_links_lead_somewhere(page):
    for file, anchor in links(page):
        assert file.exists()
        assert not anchor or anchor in anchors(file), file


def test_every_page_is_linked_and_in_the_site():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    assert set(PAGES) <= linked
    listed = re.findall(r"[\w/-]+\.md$", (ROOT / "mkdocs.yml").read_text("utf-8"), re.MULTILINE)
    assert {ROOT / name for name in listed} == set(PAGES)
