"""Opens the report in headless Chromium, with a script added that uses it as a reader would."""

import csv
import html
import json
import re
import shutil
import unittest

from harness import EXAMPLE, CommandTest, run

# Ubuntu's package is a stub that only tells how to install a snap.
BROWSERS = filter(None, map(shutil.which, ["chromium", "chromium-browser"]))
CHROMIUM = next((browser for browser in BROWSERS if run([browser, "--version"]).returncode == 0), None)
ODD_NAMES = ['</script><b id="odd">', "=SUM(A1)", '@x,"y"', "<!--"]
READER = """<script>
const seen = {}, status = () => byId("status").textContent;
const painted = () => {
  const pixels = new Uint32Array(pen.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const has = (colour) => pixels.includes(parseInt("ff" + colour.match(/\\w\\w/g).reverse().join(""), 16));
  return Object.keys(COLOURS).filter((kind) => has(COLOURS[kind]));
};
const search = (text) => {
  byId("find").value = text;
  byId("find").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  return status();
};
byId("fit").click();
Object.assign(seen, { figures: byId("figures").textContent, all: status(), painted: painted(), wide: view.minutes });
byId("zoom-in").click();
seen.narrow = view.minutes;
byId("base").value = "HUB2";
byId("base").dispatchEvent(new Event("change"));
Object.assign(seen, { base: status(), found: NAMES.map(search), marked: painted(), markup: byId("odd") !== null });
add(document.body, "pre", JSON.stringify(seen));
</script></body>"""


class Report(CommandTest):
    def solve_with_odd_names(self):
        instance = shutil.copytree(EXAMPLE, self.scratch / "instance")
        with (EXAMPLE / "flights.csv").open(newline="") as file:
            flights = list(csv.reader(file))
        for row, name in zip(flights[100:], ODD_NAMES, strict=False):
            row[0] = name
        with (instance / "flights.csv").open("w", newline="") as file:
            csv.writer(file).writerows(flights[:50] + flights[51:])
        summary = self.solve(instance, "--gap", 2)
        with (self.scratch / "run" / "pairings.csv").open(newline="") as file:
            return summary, list(csv.DictReader(file))

    def test_no_cell_of_a_plan_is_a_formula(self):
        _, plan = self.solve_with_odd_names()
        self.assertIn("'=SUM(A1)", [row["leg"] for row in plan])
        self.assertEqual([cell for row in plan for cell in row.values() if cell[:1] in ("=", "@", "+", "-")], [])

    @unittest.skipUnless(CHROMIUM, "Chromium is not installed")
    def test_the_page_draws_zooms_filters_finds_and_keeps_text_as_text(self):
        summary, plan = self.solve_with_odd_names()
        self.succeed("report", self.scratch / "run")
        page = self.scratch / "run" / "report.html"
        self.assertNotRegex(page.read_text(), r"https?://|src=|href=")
        reader = READER.replace("NAMES", json.dumps(ODD_NAMES).replace("<", "\\u003c"))
        page.write_text(page.read_text().replace("</body>", reader))
        # The sandbox does not start as root, as in most containers. The page is the test's own.
        flags = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--window-size=1400,1400",
        ]
        result = run([CHROMIUM, *flags, f"--user-data-dir={self.scratch / 'profile'}", "--dump-dom", page.as_uri()])
        seen = json.loads(html.unescape(re.search(r'<pre class="">(.*)</pre>', result.stdout)[1]))

        self.assertIn(f"cost{round(summary['cost']):,}", seen["figures"])
        self.assertIn(f"avoidable cost{round(summary['avoidable_cost']):,}avoidable gap", seen["figures"])
        self.assertTrue(seen["all"].startswith(f"{summary['pairings']} pairings"))
        self.assertTrue(seen["base"].startswith(f"{len({r['pairing'] for r in plan if r['base'] == 'HUB2'})} pairings"))
        self.assertLessEqual({"operated", "deadhead", "layover"}, set(seen["painted"]))
        self.assertEqual(seen["narrow"], seen["wide"] / 2)
        self.assertEqual([text.split(": ")[0] for text in seen["found"]], ODD_NAMES)
        self.assertEqual(set(seen["marked"]) - set(seen["painted"]), {"found"})
        self.assertFalse(seen["markup"])
