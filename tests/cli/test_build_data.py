"""The command that builds the benchmarks' data, on repositories and downloads that the tests make."""

import json
import sys
import zipfile

from harness import ROOT, CommandTest, run
from study_harness import read_table, tool

sys.path.insert(0, str(ROOT / "tools"))
import build_data
from datasets.airports import read_openflights
from datasets.book import Book
from datasets.catalogue import SOURCES, catalogue, make_gerad
from datasets.printed_trips import virgin_trips
from datasets.sources import Shelf, Source
from studies.errors import StudyError

# Out and back on Mondays and Wednesdays, over the night in which the clocks go forward.
REPORT = """THIS IS TRIP NUMBER 7 140303-140312 DAY(S): 13
   0010 SFO 07:00 ORD 13:10 04:10 00:50 *
   0011 ORD 14:00 SFO 16:30 04:30 10:45
CREW COST IS 8:40
"""
AIRPORTS = """1,"A","A","US","SFO","KSFO",37.6,-122.4,13,-8,"A","America/Los_Angeles"
2,"B","B","US","ORD","KORD",42.0,-87.9,672,-6,"A","America/Chicago"
"""


class BuildData(CommandTest):
    def git(self, folder, *words):
        result = run(["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.org", *words])
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout.strip()

    def origin(self):
        """A repository whose head has moved on from the commit that is pinned."""
        folder = self.scratch / "origin" / "owner" / "books"
        (folder / "deep").mkdir(parents=True)
        self.git(folder, "init")
        for text in ["pinned", "later"]:
            (folder / "deep" / "book.txt").write_text(text)
            self.git(folder, "add", ".")
            self.git(folder, "commit", "-m", text)
        return Source("owner/books", self.git(folder, "rev-parse", "HEAD~"))

    def read_book(self, source, clones, origin):
        scratch = self.scratch / f"copies-{len(list(self.scratch.iterdir()))}"
        scratch.mkdir()
        return [file.read_text() for file in Shelf(clones, origin, scratch).files(source, "deep/*.txt")]

    def download(self):
        with zipfile.ZipFile(self.scratch / "download.zip", "w") as archive:
            archive.writestr("report/instance1/instance1/day_1.csv", "first")
            archive.writestr("__MACOSX/report/instance1/._day_1.csv", "")
            archive.writestr("report/instance2/day_1.csv", "second")
        return self.scratch / "download.zip"

    def test_a_fetch_takes_the_pinned_commit_and_serves_as_a_clone_afterwards(self):
        source, fetched = self.origin(), self.scratch / "fetched"
        self.assertEqual(self.read_book(source, fetched, f"file://{self.scratch}/origin/"), ["pinned"])
        self.assertEqual(self.read_book(source, fetched, None), ["pinned"])

    def test_a_clone_is_read_at_the_pinned_commit_or_refused(self):
        source, clones = self.origin(), self.scratch / "origin" / "owner"
        self.assertEqual(self.read_book(source, clones, None), ["pinned"])
        with self.assertRaisesRegex(StudyError, f"books lacks the commit {'1' * 40} of owner/books"):
            self.read_book(Source(source.repository, "1" * 40), clones, None)

    def test_missing_clones_are_named(self):
        result = tool("build_data", self.scratch / "data", "--clones", self.scratch, "--only", "books/vx-2014-01")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"CrewPairing must be a clone with [0-9a-f]{40}")
        self.assertFalse((self.scratch / "data" / "books").exists())

    def test_a_download_may_nest_its_folders_in_any_way(self):
        for name, text in [("instance1", "first"), ("instance2", "second")]:
            (self.scratch / name).mkdir()
            make_gerad(self.download(), self.scratch / name)
            self.assertEqual([file.read_text() for file in (self.scratch / name).iterdir()], [text])

    def test_data_that_is_not_as_recorded_neither_appears_nor_is_replaced(self):
        data = self.scratch / "data"
        words = [data, "--clones", self.scratch, "--gerad", self.download(), "--only", "gerad/instance1"]
        result = tool("build_data", *words)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "day_1.csv.* not as recorded")
        self.assertFalse((data / "gerad").exists())
        (data / "gerad" / "instance1").mkdir(parents=True)
        (data / "gerad" / "instance1" / "day_1.csv").write_text("mine")
        self.assertIn("move it away", tool("build_data", *words).stderr)
        self.assertEqual((data / "gerad" / "instance1" / "day_1.csv").read_text(), "mine")

    def test_every_part_and_no_other_has_checksums(self):
        recorded = {line.split()[1].rpartition("/")[0] for line in build_data.CHECKSUMS.read_text().splitlines()}
        self.assertEqual(recorded, set(catalogue(Shelf(self.scratch, None, self.scratch), None)))
        self.assertEqual(len(tool("build_data", self.scratch, "--list").stdout.splitlines()), len(SOURCES))

    def test_a_printed_trip_becomes_dated_legs_and_a_legal_plan(self):
        (self.scratch / "airports.dat").write_text(AIRPORTS)
        (book := self.scratch / "book").mkdir()
        Book("XX", 0.5, read_openflights(self.scratch / "airports.dat"), virgin_trips(REPORT)).write(book)
        returns = [row["departure"] for row in read_table(book / "flights.csv") if row["origin"] == "ORD"]
        days = [("03", 6), ("05", 6), ("10", 5), ("12", 5)]
        self.assertEqual(returns, [f"2014-03-{day}T14:00-0{hours}:00" for day, hours in days])
        (book / "long.ini").write_text("[rules]\nmax_duty_credit = 600\n")
        verdict = self.succeed("check", book, book / "airline-plan-320.csv", "--rules", book / "long.ini", "--json")
        self.assertEqual([json.loads(verdict)[key] for key in ["pairings", "uncovered"]], [4, 0])
