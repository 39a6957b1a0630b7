"""The README and the manual, in the checkout or where they are installed."""
import re


def dead_links(folder):
    pages = [folder / "README.md", *folder.glob("docs/*.md")]
    links = [(page.parent / name if name else page, heading) for page in pages
             for name, heading in re.findall(r"\]\(([^:)#]*)#?([\w-]*)\)",
                                             page.read_text())]
    assert links
    return [(path, heading) for path, heading in links if not path.exists()
            or heading and f"# {heading}\n".replace("-", " ")
            not in path.read_text().lower().replace("-", " ")]
