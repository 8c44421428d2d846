"""Prints a page's texts and links, with | between them.

Fails if a tag is not closed, if a figure is not a number, or if anything could run or be loaded.
"""
import re
import sys
from html.parser import HTMLParser

INERT = set("""html head meta style title body header footer section div p h1 h2 dl dt dd ul li
    table thead tr th td bdi a code br figure figcaption
    svg path text rect polyline marker circle""".split())
VOID = {"meta", "br"}


class Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open_tags = []
        self.parts = []

    def handle_starttag(self, tag, attrs):
        assert tag in INERT, tag
        for name, value in attrs:
            assert not name.startswith(("on", "src")), name
            if name == "href":
                self.parts.append(value)
            else:
                assert not re.search(r"\b(nan|inf)\b", value), value
        if tag not in VOID:
            self.open_tags.append(tag)

    def handle_endtag(self, tag):
        assert self.open_tags.pop() == tag, tag

    def handle_data(self, data):
        if self.open_tags[-1:] == ["style"]:
            assert not re.search(r"@import|url\([^#]", data)
        elif data.strip():
            self.parts.append(data.strip())


page = Page()
with open(sys.argv[1], encoding="utf-8") as file:
    page.feed(file.read())
assert page.parts and not page.open_tags
print("|" + "|".join(page.parts) + "|")
