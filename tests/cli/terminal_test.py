"""What a person sees: the program runs on a pseudo-terminal."""
import os
import pty
import re
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import FILES, hedge


class Terminal:
    def __init__(self, *arguments, **variables):
        self.screen, other_end = pty.openpty()
        self.process = subprocess.Popen(
            ["hedge", *arguments], cwd=FILES, stdin=subprocess.PIPE, stdout=other_end, stderr=other_end,
            env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        os.close(other_end)

    def read(self, until=None):
        shown = b""
        while (until is None or until not in shown) and select.select([self.screen], [], [], 60)[0]:
            try:
                shown += os.read(self.screen, 4096)
            except OSError:  # The program has ended.
                break
        return shown.decode().replace("\r\n", "\n")

    def finish(self):
        self.process.stdin.close()
        shown = self.read()
        os.close(self.screen)
        self.process.wait(60)
        return shown


def without_progress(shown):
    return re.sub(r"validating [^\r]*\r|\x1b\[K\r?", "", shown)


class Messages(unittest.TestCase):
    def test_the_source_line_and_a_caret_follow_a_message(self):
        shown = without_progress(Terminal("validate", "-s", "order.xsd", "bad.xml", NO_COLOR="1").finish())
        self.assertIn("\n    2 |   <line>1</line>\n      |   ^\n", shown)
        self.assertTrue(shown.endswith("1 document: 1 invalid\n"))
        self.assertNotIn("\x1b", shown)

    def test_the_caret_is_right_on_a_long_line_with_wide_characters(self):
        with tempfile.TemporaryDirectory() as folder:
            document = Path(folder) / "long.xml"
            document.write_text("<order>" + '<line sku="茶"/>' * 500 + "<x/>" + " " * 500 + "</order>")
            shown = Terminal("validate", "-s", "order.dtd", str(document), NO_COLOR="1").finish()
        source, caret = without_progress(shown).splitlines()[1:3]
        self.assertLess(len(source), 120)
        self.assertEqual(source.replace("茶", "..").index("<x/>"), caret.index("^"))

    def test_colour_needs_a_terminal_or_the_option(self):
        arguments = ["validate", "-s", "order.xsd", "bad.xml"]
        self.assertIn("\x1b[1;31merror:", Terminal(*arguments).finish())
        self.assertNotIn("\x1b[1", Terminal(*arguments, "--color=never").finish())
        self.assertNotIn("\x1b", hedge(*arguments, status=1))
        self.assertIn("\x1b[1;31merror:", hedge(*arguments, "--color=always", status=1))

    def test_long_work_shows_progress_and_ctrl_c_erases_it(self):
        terminal = Terminal("validate", "-s", "order.xsd", "-")
        self.assertIn("validating [", terminal.read(until=b" s\x1b"))
        terminal.process.send_signal(signal.SIGINT)
        terminal.process.wait(60)
        self.assertTrue(terminal.finish().endswith("\r\x1b[K"))
        self.assertEqual(terminal.process.returncode, -signal.SIGINT)


if __name__ == "__main__":
    unittest.main()
