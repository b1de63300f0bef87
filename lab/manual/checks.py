"""`lab/test manual.checks`: the manual's links, and those of its commands that need no ONOS."""

import os
import subprocess
import tempfile
import unittest
from contextlib import ExitStack
from itertools import takewhile
from pathlib import Path
from unittest import mock

from . import pages
from .reader import Mismatch, Reader


def _follow(text: str) -> None:
    with ExitStack() as stack:
        reader = Reader(stack)
        for step in takewhile(lambda step: not step.needs_onos, pages.steps(text)):
            reader.follow(step)


class Links(unittest.TestCase):
    def test_every_link_leads_somewhere(self) -> None:
        broken = [f"{page.name}: {link}" for page in pages.all_pages() for link in pages.broken_links(page)]
        self.assertEqual([], broken)

    def test_a_missing_file_or_heading_is_found(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "a.md")
            page.write_text("# A host's `port`\n[1](#a-hosts-port) [2](a.md#gone) [3](b.md) [4](https://example.org)\n")
            self.assertEqual(["a.md#gone", "b.md"], pages.broken_links(page))


class Commands(unittest.TestCase):
    # Such short runs never repay the optimising compiler.
    @mock.patch.dict(os.environ, JAVA_OPTS="-XX:TieredStopAtLevel=1")
    def test_the_guides_do_what_they_show(self) -> None:
        # A first build may take longer than any command is given.
        subprocess.run([pages.ROOT / "backstop", "schemes"], check=True, stdout=subprocess.DEVNULL)
        for page in pages.guides():
            with self.subTest(page.name):
                text = page.read_text(encoding="utf-8")
                self.assertTrue(pages.steps(text), "the page has no commands")
                _follow(text)

    def test_a_page_that_is_wrong_fails(self) -> None:
        _follow("```\n$ echo one two three\none … three\n```")
        for wrong in ("```\n$ echo one\ntwo\n```", "```sh\nfalse\n```", "```\nsandbox> help\n```"):
            with self.subTest(wrong), self.assertRaises(Mismatch):
                _follow(wrong)
