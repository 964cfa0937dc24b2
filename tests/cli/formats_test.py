"""The formats for programs are read back with parsers that are not ours."""
import json
import os
import re
import shutil
import tempfile
import unittest
from xml.etree import ElementTree

from program import FILES, hedge

DOCUMENTS = ["-s", "order.xsd", "good.xml", "bad.xml", "missing.xml"]


class Validate(unittest.TestCase):
    def test_json_has_a_line_for_each_document(self):
        good, bad, missing = map(json.loads, hedge("validate", "--format=json", *DOCUMENTS, status=2).splitlines())
        self.assertEqual(good, {"version": 1, "file": "good.xml", "verdict": "yes", "diagnostics": []})
        self.assertEqual((bad["verdict"], missing["verdict"]), ("no", "error"))
        first = bad["diagnostics"][0]
        self.assertEqual(first["location"], {"file": "bad.xml", "line": 2, "column": 3})
        self.assertEqual((first["severity"], first["related"]["file"]), ("error", "order.xsd"))
        self.assertEqual(missing["diagnostics"][0]["rule"], "cannot-read")

    def test_sarif(self):
        log = json.loads(hedge("validate", "--format=sarif", *DOCUMENTS, status=2))
        (run,) = log["runs"]
        self.assertEqual((log["version"], len(run["results"])), ("2.1.0", 3))
        self.assertEqual(run["results"][0]["locations"][0]["physicalLocation"],
                         {"artifactLocation": {"uri": "bad.xml"}, "region": {"startLine": 2, "startColumn": 3}})
        self.assertEqual({rule["id"] for rule in run["tool"]["driver"]["rules"]},
                         {result["ruleId"] for result in run["results"]})
        self.assertFalse(run["invocations"][0]["executionSuccessful"])

    def test_junit(self):
        suite = ElementTree.fromstring(hedge("validate", "--format=junit", *DOCUMENTS, status=2))[0]
        self.assertEqual([suite.get(count) for count in ("tests", "failures", "errors")], ["3", "1", "1"])
        self.assertEqual([[child.tag for child in case] for case in suite], [[], ["failure"], ["error"]])
        self.assertEqual(len(suite[1][0].text.splitlines()), 2)

    def test_github(self):
        lines = hedge("validate", "--format=github", *DOCUMENTS, status=2).splitlines()
        self.assertEqual(len(lines), 3)
        self.assertRegex(lines[0], r"^::error file=bad.xml,line=2,col=3,title=[a-z-]+::.*sku")

    def test_a_missing_schema_is_reported_in_the_format(self):
        report = json.loads(hedge("validate", "--format=json", "-s", "missing.xsd", "good.xml", status=2))
        self.assertEqual((report["file"], report["verdict"]), ("missing.xsd", "error"))

    def test_an_odd_file_name_stays_text(self):
        name = os.fsdecode(b'a "<&,\x1b\n\xff.xml')
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(FILES / "broken.xml", os.path.join(folder, name))
            report = {form: hedge("validate", "--well-formed", "--format", form, name, status=1, folder=folder)
                      for form in ("text", "json", "sarif", "junit", "github")}
        self.assertRegex(report["text"], r'\Aa "<&,\\x1B\\x0A\\xFF.xml:3:.*\n\Z')
        self.assertEqual(json.loads(report["json"])["file"], 'a "<&,\x1b\n\ufffd.xml')
        self.assertIn('"a%20%22%3C%26%2C%1B%0A%FF.xml"', report["sarif"])
        self.assertEqual(ElementTree.fromstring(report["junit"])[0][0].get("name"), 'a "<&,\ufffd \ufffd.xml')
        self.assertRegex(report["github"], r'\A::error file=a "<&%2C.*\n\Z')


class Comparisons(unittest.TestCase):
    def test_subset_json(self):
        answer = json.loads(hedge("subset", "--format=json", "order.xsd", "order-2.xsd", status=1))
        (change,) = answer["changes"]
        self.assertEqual((answer["verdict"], ElementTree.fromstring(change["witness"]).tag), ("no", "order"))

    def test_sample_json(self):
        answer = json.loads(hedge("sample", "--format=json", "--count=3", "order.xsd", status=0))
        self.assertEqual([ElementTree.fromstring(text).tag for text in answer["documents"]], ["order"] * 3)

    def test_diff_json(self):
        report = json.loads(hedge("diff", "--format=json", "order.xsd", "order-2.xsd", status=1))
        self.assertEqual([report[field] for field in ("verdict", "compatibility", "backward", "forward")],
                         ["no", "neither", "no", "no"])
        self.assertEqual([(change["old"]["file"], change["new"]["file"], change["accepted"])
                          for change in report["changes"]], [("order.xsd", "order-2.xsd", False)] * 2)
        self.assertIn("urgent", report["newly_allowed"][0]["message"])

    def test_diff_sarif_suppresses_what_the_baseline_accepts(self):
        log = json.loads(hedge("diff", "--format=sarif", "--write-baseline", os.devnull,
                               "order.xsd", "order-2.xsd", status=0))
        self.assertEqual([result["suppressions"] for result in log["runs"][0]["results"]],
                         [[{"kind": "external"}]] * 2)

    def test_text_from_a_schema_cannot_forge_an_annotation(self):
        for form in ("github", "text"):
            report = hedge("diff", "--format", form, "markup.rnc", "markup-2.rnc", status=1)
            self.assertIn("forged", report)
            self.assertIsNone(re.search(r"^\s*::error::forged", report, re.MULTILINE))


if __name__ == "__main__":
    unittest.main()
