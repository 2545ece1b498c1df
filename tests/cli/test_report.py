"""Opens the report in headless Chromium, with a script added that uses it as a reader would."""

import csv
import html
import json
import re
import shutil
import unittest

from harness import EXAMPLE, CommandTest, run
from two_day_trips import write_trips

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
PLANNER = """<script>
const rowsOf = (table) => [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent));
const seen = { about: byId("about").textContent, dots: byId("convergence").querySelectorAll("circle").length };
for (const id of ["crews", "hotels", "lengths", "dearest", "violations", "reasons", "rides"])
  seen[id] = rowsOf(byId(id));
const [box, trip] = [canvas.getBoundingClientRect(), view.lanes[0][0]];
const place = { clientX: box.left + xOf(trip.start + shiftOf(trip) + 30), clientY: box.top + AXIS + LANE / 2 };
canvas.dispatchEvent(new MouseEvent("click", place));
seen.figures = byId("figures").textContent;
seen.pay = byId("pairing").querySelector("p").textContent;
for (const clock of ["utc", "base", "local"]) {
  byId("clock").value = clock;
  byId("clock").dispatchEvent(new Event("change"));
  [seen[clock], seen.margins] = [...byId("pairing").querySelectorAll("table")].map(rowsOf);
}
add(document.body, "pre", JSON.stringify(seen));
</script></body>"""


class Report(CommandTest):
    def browse(self, page, reader):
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
        return json.loads(html.unescape(re.search(r'<pre class="">(.*)</pre>', result.stdout)[1]))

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
        seen = self.browse(page, reader)

        self.assertIn(f"cost{round(summary['cost']):,}", seen["figures"])
        self.assertIn(f"operated legs{summary['legs'] - summary['uncovered']:,}pairings", seen["figures"])
        self.assertIn(f"avoidable cost{round(summary['avoidable_cost']):,}avoidable gap", seen["figures"])
        self.assertTrue(seen["all"].startswith(f"{summary['pairings']} pairings"))
        self.assertTrue(seen["base"].startswith(f"{len({r['pairing'] for r in plan if r['base'] == 'HUB2'})} pairings"))
        self.assertLessEqual({"operated", "deadhead", "layover"}, set(seen["painted"]))
        self.assertEqual(seen["narrow"], seen["wide"] / 2)
        self.assertEqual([text.split(": ")[0] for text in seen["found"]], ODD_NAMES)
        self.assertEqual(set(seen["marked"]) - set(seen["painted"]), {"found"})
        self.assertFalse(seen["markup"])

    @unittest.skipUnless(CHROMIUM, "Chromium is not installed")
    def test_a_click_shows_the_duties_on_each_clock_the_pay_and_the_margins(self):
        instance, _ = write_trips(self.scratch)
        self.solve(instance)
        self.succeed("report", self.scratch / "run")
        seen = self.browse(self.scratch / "run" / "report.html", PLANNER)

        arrivals = {clock: seen[clock][2][5] for clock in ["utc", "base", "local"]}
        self.assertEqual(arrivals, {"utc": "15:00", "base": "10:00", "local": "09:00"})
        self.assertEqual(seen["local"][1][:4], ["report", "", "JFK", "2027-03-01 07:00"])
        self.assertEqual(seen["local"][3][6:], ["3:30", "paid 4:00 by the duty minimum; then 31:30 off"])
        self.assertTrue(seen["pay"].startswith("Paid 9:38, set by the trip rig. Block 4:00, away 38:30 on 2 days"))
        margins = {row[0]: row[1:] for row in seen["margins"]}
        self.assertEqual(margins["max_duty_span"], ["12:00", "3:30", "8:30"])
        self.assertEqual(margins["min_rest"], ["9:30", "31:30", "22:00"])
        self.assertEqual(margins["max_duties"], ["4", "2", "2"])
        self.assertEqual(margins["short_rests"], ["2000", "1890", "110"])
        self.assertEqual(seen["crews"][1], ["JFK", "1", "2", "2", "1"])
        self.assertEqual((seen["hotels"], seen["lengths"]), ([["ORD", "", "3"]], [["2 days", "", "3"]]))
        self.assertEqual(len(seen["dearest"]), 6)
        self.assertGreaterEqual(seen["dots"], 2)

    @unittest.skipUnless(CHROMIUM, "Chromium is not installed")
    def test_any_plan_has_a_report_with_its_faults(self):
        instance, plan = write_trips(self.scratch)
        plan.write_text("".join(plan.read_text().splitlines(keepends=True)[:-1]))
        self.succeed("report", plan, "--instance", instance, "--out", self.scratch / "page.html")
        seen = self.browse(self.scratch / "page.html", PLANNER)
        self.assertEqual(seen["about"], "plan.csv")
        self.assertEqual([row[:2] for row in seen["violations"]], [["pairing T3", "base_to_base"]])
        self.assertEqual([row[0] for row in seen["reasons"]], ["back-3"])

    @unittest.skipUnless(CHROMIUM, "Chromium is not installed")
    def test_stranded_crews_are_named_and_changes_without_tails_are_unknown(self):
        instance = self.generate(60, 3)
        flights = instance / "flights.csv"
        flights.write_text("".join(",".join(row.split(",")[:5]) + "\n" for row in flights.read_text().splitlines()))
        self.solve(instance, "--gap", 5)
        plan = self.scratch / "run" / "pairings.csv"
        name, _, leg, *_ = next(row for row in plan.read_text().splitlines() if ",operate," in row).split(",")
        plan.write_text(plan.read_text().replace(",operate,", ",deadhead,", 1))
        self.succeed("report", plan, "--instance", instance, "--out", self.scratch / "page.html")
        seen = self.browse(self.scratch / "page.html", PLANNER)
        self.assertIn([f"pairing {name}", leg], seen["rides"])
        self.assertIn("aircraft changesunknown", seen["figures"])

    @unittest.skipUnless(CHROMIUM, "Chromium is not installed")
    def test_a_run_without_details_is_shown_in_utc(self):
        instance, _ = write_trips(self.scratch)
        self.solve(instance)
        (self.scratch / "run" / "details.json").unlink()
        self.succeed("report", self.scratch / "run")
        seen = self.browse(self.scratch / "run" / "report.html", PLANNER)
        self.assertIn("--instance", seen["pay"])
        self.assertEqual(seen["utc"][1][3], "2027-03-01 13:00")
