"""Opens the HTML report in Chromium, from a local file, and works its controls."""
import html
import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import hedge

# Added to the page, it does what a reader would and notes what is on show after each step.
READER = """<script>
const visible = selector => [...document.querySelectorAll(selector)].filter(e => e.checkVisibility());
const set = (id, value, event) => {
  document.getElementById(id).value = value;
  document.getElementById(id).dispatchEvent(new Event(event));
  return visible("article h3").map(heading => heading.textContent);
};
const seen = {title: document.title, scripts: document.scripts.length, closed: visible("pre").length};
seen.searched = set("search", "TONE", "input");
seen.sections = visible("section").length;
seen.all = set("search", "", "input");
seen.rule = document.getElementById("rule").options[1].value;
seen.by_rule = set("rule", seen.rule, "change");
set("rule", "", "change");
document.getElementById("witnesses").click();
seen.witnesses = visible("pre").map(pre => pre.textContent);
seen.fetched = performance.getEntriesByType("resource").length;
document.body.textContent = JSON.stringify(seen);
</script>"""


def seen_in_browser(page):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        file = Path(folder) / "report.html"
        file.write_text(page.replace("</body>", READER + "</body>"))
        run = subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu",
                              "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
                              f"--user-data-dir={folder}/profile", "--dump-dom", file.as_uri()],
                             capture_output=True, text=True, timeout=300, check=True)
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", run.stdout, re.DOTALL)[1]))


class Report(unittest.TestCase):
    def test_filters_and_witnesses(self):
        schemas = ["markup.rnc", "markup-2.rnc"]
        changes = json.loads(hedge("diff", "--format=json", *schemas, status=1))["changes"]
        seen = seen_in_browser(hedge("diff", "--format=html", *schemas, status=1))

        self.assertEqual((len(seen["all"]), len(changes)), (3, 3))
        self.assertEqual((len(seen["searched"]), seen["sections"]), (1, 1))
        self.assertIn("tone", seen["searched"][0])
        self.assertEqual(len(seen["by_rule"]), sum(change["rule"] == seen["rule"] for change in changes))
        self.assertLess(len(seen["by_rule"]), 3)
        self.assertEqual((seen["closed"], seen["witnesses"]), (0, [change["witness"] for change in changes]))
        # The script in the schema is shown and not run, and the page needs no other file.
        self.assertIn("hacked", "".join(seen["witnesses"]))
        self.assertEqual((seen["title"], seen["scripts"], seen["fetched"]), ("markup.rnc → markup-2.rnc", 2, 0))


if __name__ == "__main__":
    unittest.main()
