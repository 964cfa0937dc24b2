"""The documentation keeps up with the program and the examples."""
import json
import re
import unittest

from program import FILES, hedge

DOCS = FILES.parents[2] / "docs"


def fields_of(value):
    if isinstance(value, dict):
        return set(value) | fields_of(list(value.values()))
    return set().union(*map(fields_of, value)) if isinstance(value, list) else set()


class Reference(unittest.TestCase):
    def test_every_command_has_an_example_and_its_options_are_documented(self):
        documented = (DOCS / "cli.md").read_text() + (DOCS / "limits.md").read_text()
        commands = re.findall(r"^  ([a-z]+) ", hedge("--help", status=0), re.MULTILINE)
        self.assertIn("validate", commands)
        for command in commands:
            usage = hedge(command, "--help", status=0)
            self.assertRegex(usage, rf"example:\n.*hedge {command}")
            for name in [command, *re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", usage, re.MULTILINE)]:
                self.assertTrue(re.search(rf"[` ]{name}[` ]", documented), f"{name} is not documented")

    def test_every_json_field_is_documented(self):
        report = hedge("diff", "--format=json", "order.xsd", "order-2.xsd", "--documents", "good.xml", status=1)
        documented = set(re.findall(r"`(\w+)`", (DOCS / "output-formats.md").read_text()))
        self.assertEqual(fields_of(json.loads(report)) - documented, set())

    def test_the_code_in_the_library_guide_is_that_of_the_examples(self):
        quoted = re.findall(r"\((examples/[^)]+)\):\n\n```\w+\n(.*?)```", (DOCS / "library.md").read_text(), re.DOTALL)
        self.assertGreater(len(quoted), 3)
        for name, code in quoted:
            self.assertIn(code, (DOCS / name).read_text())


if __name__ == "__main__":
    unittest.main()
