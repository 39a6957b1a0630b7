"""The README and the manual, in the checkout or where they are installed."""
import contextlib
import functools
import http.server
import re
import threading


def dead_links(folder):
    pages = [*folder.glob("*.md"), *folder.glob("docs/*.md")]
    links = [(page.parent / name if name else page, heading) for page in pages
             for name, heading in re.findall(r"\]\(([^:)#]*)#?([\w-]*)\)",
                                             page.read_text())]
    assert links
    return [(path, heading) for path, heading in links if not path.exists()
            or heading and f"# {heading}\n".replace("-", " ")
            not in path.read_text().lower().replace("-", " ")]


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextlib.contextmanager
def served(folder, handler=QuietHandler):
    """Python's own server, which has no ranges. It yields its address."""
    with http.server.ThreadingHTTPServer(
            ("127.0.0.1", 0),
            functools.partial(handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
