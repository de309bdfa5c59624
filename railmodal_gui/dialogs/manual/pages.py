"""The manual's pages: where they are, their order, their headings and a search over them."""

import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from railmodal._resources import resource_path
from railmodal._scenario import searchable

LINK = re.compile(r"!?\[([^\]]*)\]\(([^)\s]+)\)")
_HEADING = re.compile(r"#{1,6} +(.+)")
_EXCERPT_LENGTH = 90


@dataclass(frozen=True)
class Section:
    page: str
    heading: str
    anchor: str
    text: str


@dataclass(frozen=True)
class ManualPage:
    name: str
    markdown: str
    sections: tuple[Section, ...]

    @property
    def title(self) -> str:
        return self.sections[0].heading if self.sections else self.name


def manual_folder() -> Path:
    """Installing copies docs/ among the resources; in a checkout it lies beside them."""
    installed = resource_path("manual")
    return installed if installed.is_dir() else resource_path().parent / "docs"


def licences_file() -> Path | None:
    """The licences of what the frozen application bundles."""
    bundle = getattr(sys, "_MEIPASS", None)
    return Path(bundle, "THIRD-PARTY-LICENCES.txt") if bundle else None


def read_pages(folder: Path) -> dict[str, ManualPage]:
    pages = {}
    for path in sorted(folder.glob("*.md")):
        markdown = path.read_text("utf-8")
        pages[path.stem] = ManualPage(path.stem, markdown, tuple(_sections(path.stem, markdown)))
    return pages


def contents(pages: Mapping[str, ManualPage]) -> dict[str, list[ManualPage]]:
    """The pages under each heading of the index, in the order of its links."""
    groups: dict[str, list[ManualPage]] = {}
    for heading, body in list(_split(pages["index"].markdown))[1:]:
        names = dict.fromkeys(target.removesuffix(".md") for _, target in LINK.findall(body))
        if linked := [pages[name] for name in names if name in pages]:
            groups[heading] = linked
    return groups


def search(pages: Mapping[str, ManualPage], query: str) -> list[Section]:
    """Sections that hold every word: matches in headings first, then the most frequent."""
    words = searchable(query).split()
    scored = []
    for section in (section for page in pages.values() for section in page.sections):
        heading, text = searchable(section.heading), searchable(section.text)
        if words and all(word in heading or word in text for word in words):
            score = sum(word in heading for word in words), sum(map(text.count, words))
            scored.append((score, section))
    return [section for _, section in sorted(scored, key=lambda pair: pair[0], reverse=True)]


def excerpt(section: Section, query: str) -> str:
    found = [searchable(section.text).find(word) for word in searchable(query).split()]
    first = min((position for position in found if position >= 0), default=0)
    start = section.text.rfind(" ", 0, max(first - 20, 0)) + 1
    end = start + _EXCERPT_LENGTH
    return "…" * (start > 0) + section.text[start:end] + "…" * (end < len(section.text))


def anchor(heading: str) -> str:
    """The fragment that GitHub gives a heading, so that a link works there and here."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def _sections(page: str, markdown: str) -> Iterator[Section]:
    for heading, body in _split(markdown):
        yield Section(page, _plain(heading), anchor(_plain(heading)), _plain(body))


def _split(markdown: str) -> Iterator[tuple[str, str]]:
    heading, body, in_code = "", [""], False
    for line in markdown.splitlines():
        in_code ^= line.lstrip().startswith("```")
        if not in_code and (match := _HEADING.fullmatch(line)):
            if heading:
                yield heading, "\n".join(body)
            heading, body = match[1], []
        else:
            body.append(line)
    if heading:
        yield heading, "\n".join(body)


def _plain(markdown: str) -> str:
    text = re.sub(r"[*`]", "", LINK.sub(r"\1", markdown))
    return " ".join(re.sub(r"\||-{3,}", " ", text).split())
