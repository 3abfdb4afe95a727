"""Fills in the manual's generated tables: each standard's rules, and the validation cases."""

import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from esquadro._plugins import plugins
from esquadro.report._catalogue import markdown

ROOT = Path(__file__).parents[1]
MARKED = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
ORIGINS = ("printed", "peer", "closed form", "recomputed")


def _origin(text: str) -> tuple[str, str]:
    """The kind of an expected value's origin, and the source that it names."""
    kind = next((kind for kind in ORIGINS if text.startswith(kind)), "recomputed")
    named = text.partition(":")[2] if kind in ("printed", "peer") else ""
    source = re.match(r"[^,(;]*", named.strip())
    return kind, source[0].strip() if source else ""


def validation() -> str:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    named: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for path in sorted((ROOT / "tests" / "cases").glob("*/*.toml")):
        case, folder = tomllib.loads(path.read_text(encoding="utf-8")), path.parent.name
        items = [case, *(item for group in ("members", "analyses", "designs") for item in case.get(group, ()))]
        named[folder]["standards"] |= {
            id for item in items for id in (*item.get("standards", ()), item.get("standard"))
        }
        for expect in case["expect"]:
            kind, source = _origin(expect["origin"])
            counts[folder][kind] += 1
            named[folder]["sources"].add(source)
    lines = [("cases", "standards", *ORIGINS, "sources and peers"), ("---",) * (len(ORIGINS) + 3)]
    for folder, count in counts.items():
        standards, sources = (sorted(filter(None, named[folder][key])) for key in ("standards", "sources"))
        lines.append((folder, ", ".join(standards), *(str(count[kind] or "") for kind in ORIGINS), "; ".join(sources)))
    total = sum(counts.values(), Counter())
    lines.append((f"all: {total.total()} values", "", *(str(total[kind]) for kind in ORIGINS), ""))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def pages() -> Iterator[tuple[Path, str]]:
    """Each page of the manual, with its text brought up to date."""
    plugins().load()

    def filled(match: re.Match[str]) -> str:
        tables = validation() if match[2] == "validation" else markdown(plugins().standard(match[2]))
        return f"{match[1]}\n{tables}\n{match[3]}"

    for path in sorted((ROOT / "docs").rglob("*.md")):
        yield path, MARKED.sub(filled, path.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for page, text in list(pages()):
        page.write_text(text, encoding="utf-8", newline="\n")
