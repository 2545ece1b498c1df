"""Schedules as people export them: each gives the right legs, or a message that names the cause."""

import csv
import os
import random
import shlex
import unittest
from pathlib import Path

from export_harness import (
    DATED,
    MONDAY,
    ROUND_TRIPS,
    ZONES,
    ExportTest,
    legs_in,
    monday_rows,
    packed,
    ssim,
    ssim_leg,
    workbook_parts,
)
from harness import command, run


class Exports(ExportTest):
    def test_a_mistaken_clock_is_noticed(self):
        local = "1,2027-02-01,LIS,ATH,06:00,12:00{}\n2,2027-02-01,ATH,LIS,14:00,16:15{}\n"
        timed = DATED.replace("\n", ",block time\n") + local.format(",4:00", ",255")
        self.expect(MONDAY, timed, zones=ZONES)
        self.refuse("--airports", timed)
        self.assertIn("--airports", self.convert(DATED + local.format("", "")).stderr)
        in_utc = timed.replace("12:00", "10:00").replace("14:00", "12:00")
        self.refuse("--times utc", in_utc, zones=ZONES)
        self.expect(MONDAY, in_utc, "--times", "utc", zones=ZONES)
        self.expect(MONDAY, in_utc.replace("std,sta", "STD (UTC),STA (UTC)"), zones=ZONES)
        self.refuse("different clocks", in_utc.replace("date", "date local").replace("std", "std utc"), zones=ZONES)

    def test_a_small_number_is_read_as_the_other_times_are(self):
        rows = "1,2027-02-01,LIS,ATH,0.25,{}\n2,2027-02-01,ATH,LIS,{},{}\n"
        self.expect(MONDAY, DATED + rows.format("0.41667", "0.5", "0.67708"))
        by_clock = [MONDAY[0], "LIS ATH 2027-02-01T00:25 2027-02-01T04:25"]
        self.expect(by_clock, DATED + rows.format("4.25", "12.00", "16.15"))
        self.refuse("fraction of a day", DATED + rows.format("10:00", "12:00", "16:15"))

    def test_ordinary_tables(self):
        for content in [
            "Date;Sector;Dep;Duration\n1.2.2027;LIS-ATH;06:00;4h\n1.2.2027;ATHLIS;12:00;04:15\n",
            "date,route,std,block hours\n2027-02-01,LIS / ATH,0600,4\n2027-02-01,ATH to LIS,1200,4.25\nPrinted today\n",
            DATED + "1,2027-02-01,lis,ATH,06:00,10:00\n" + "2,2027-02-01,ATH,LIS,12:00,16:15\n" * 2 + "\nTotal,2\n",
        ]:
            self.expect(MONDAY, content)
        self.refuse("'to' is empty", DATED + "1,2027-02-01,LIS,ATH,06:00,10:00\n2,2027-02-01,ATH")
        self.refuse("origin=NAME,destination=NAME,arrival=NAME", "flight,date,std,x,y\n1,2027-02-01,6:00,A,B\n")

    def test_columns_date_names_the_date_and_na_is_no_aircraft(self):
        content = "flight,Tag,from,to,std,sta,tail\n1,1.2.27,LIS,ATH,600,1000,NA\n2,1.2.27,ATH,LIS,1200,1615,n/a\n"
        self.assertIn("0 aircraft", self.expect(MONDAY, content, "--columns", "date=Tag"))

    def test_a_bts_file_has_the_month_first(self):
        header = "FL_DATE,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME\n"
        self.expect(MONDAY, header + "2/1/2027,1,LIS,ATH,600,1200\n2/1/2027,2,ATH,LIS,1400,1615\n", zones=ZONES)

    def test_timetables(self):
        def table(header, cells):
            return f"Flight,Orig,Dest,Dep,Arr{header}\n1,LIS,ATH,06:00,10:00{cells}\n2,ATH,LIS,12:00,16:15{cells}\n"

        week = ["--from", "2027-02-01", "--to", "2027-02-07"]
        for days in ["1.3....", "13", "1-3----", "M.W....", "1010000", "Mon/Wed", "MW", "-M-W---", "X24567"]:
            self.expect(ROUND_TRIPS, table(",Days of operation", f",{days}"), *week)
        self.expect(ROUND_TRIPS, table(",Mon,Tue,Wed,Thu,Fri,Sat,Sun", ",x,,x,,,,"), *week)
        self.expect(ROUND_TRIPS, table(",From,To,Freq", ",26JAN27,07FEB27,1.3...."), "--from", "2027-02-01")
        self.expect(ROUND_TRIPS, table(",Period,Days", ",2027-02-01 - 2027-02-07,1 3"))
        self.expect(MONDAY, table("", ""), "--from", "2027-02-01", "--to", "2027-02-01")
        self.expect(MONDAY, table(",Date,Eff date,Disc date,Days", ",2027-02-01,2027-01-01,2027-03-01,daily"))
        self.refuse("--from and --to", table("", ""))
        self.refuse("--from and --to", table(",Eff date,Disc date", ",2027-02-01,"))
        self.expect(MONDAY, table(",Datum", ",2027-02-01"), *week)
        self.expect(ROUND_TRIPS, table(",Verkehrstage", ",1.3...."), *week)
        self.refuse("need not be days of the week", table(",Day", ",12"), *week)
        self.refuse("does not tell days", table(",Days", ",T"), *week)

    def test_lists_of_airports_as_they_are_downloaded(self):
        flights = DATED + "1,2027-02-01,LIS,ATH,06:00,12:00\n2,2027-02-01,ATH,LIS,14:00,16:15\n"
        airports = [("LIS", -9.1, "Portugal"), ("ATH", 23.9, "Europe/Athens"), ("ZZZ", "east", "Mars/Olympus")]
        for header, row in [
            ("", '1,"Field","Town","Land","{0}","X{0}",38,{1},10,0,"E","{2}","airport","Survey"\n'),
            ("icao,iata,name,lat,lon,tz\n", "X{0},{0},Field,38,{1},{2}\n"),
            ("faa,name,lat,lon,alt,tz,dst,tzone\n", "{0},Field,38,{1},10,-5,A,{2}\n"),
        ]:
            self.expect(MONDAY, flights, zones=header + "".join(row.format(*airport) for airport in airports))
            self.assertIn("ATH,Europe/Athens,23.9", (self.scratch / "out" / "airports.csv").read_text())
        self.refuse("zones:3: 'Athens' is no IANA time zone", flights, zones=ZONES.replace("Europe/Athens", "Athens"))

    def test_an_unrelated_list_beside_the_flights_blocks_nothing(self):
        flights = DATED + "1,2027-02-01,LIS,ATH,06:00,10:00\n2,2027-02-01,ATH,LIS,12:00,16:15\n"
        for content in ["AirportID,IsHub\nLIS,1\n", "code,gates\nLIS,4\n", "code,tz\nOSL,Europe/Oslo\n"]:
            (self.scratch / "airports.csv").write_text(content)
            self.expect(MONDAY, flights)

    def test_summer_time_goes_on_past_the_last_listed_change(self):
        flights = DATED + "1,2040-07-02,LIS,ATH,07:00,13:00\n"
        self.expect(["LIS ATH 2040-07-02T06:00 2040-07-02T10:00"], flights, zones=ZONES)

    def test_workbooks(self):
        self.expect(MONDAY, packed(workbook_parts({"Notes": [["Draft"]], "Legs": monday_rows()})))
        self.expect(MONDAY, packed(workbook_parts({"Legs": monday_rows(46419 - 1462)}, counts_from_1904=True)))
        rows = monday_rows()
        rows[2][1] = ""
        merged = '<mergeCells><mergeCell ref="B2:B3"/></mergeCells>'
        self.expect(MONDAY, packed(workbook_parts({"Legs": rows}, after_rows=merged)))
        two = packed(workbook_parts({"January": monday_rows(46400), "February": monday_rows()}))
        self.refuse("'January', 'February'; choose one with --sheet", two)
        self.expect(MONDAY, two, "--sheet", "february")
        self.expect(MONDAY, two, "--sheet", 2)
        self.refuse("cut short", two[:-30])
        self.refuse("no .xlsx workbook", packed({"flights.csv": DATED}))

    def test_a_workbook_that_stands_for_far_more_is_refused(self):
        parts = workbook_parts({"Legs": [["x" * 1_000_000]]})
        cell = '<c t="s"><v>0</v></c>'
        parts["xl/Legs.xml"] = parts["xl/Legs.xml"].replace(cell, cell * 600)
        self.refuse("more than the limit", packed(parts))

    def test_ssim_gives_crews_only_to_the_airlines_own_flying(self):
        own = [ssim_leg(1, "LISATH", "06001000"), ssim_leg(2, "ATHLIS", "12001615")]
        others = [{149: "L"}, {129: "YY", 149: "S"}, {132: "YY"}, {73: "BUS"}, {14: "U"}]
        legs = [ssim_leg(10 + i, "LISOPO", "08000900", marks) for i, marks in enumerate(others)]
        dry_lease = ssim_leg(3, "OPOLIS", "08000900", {129: "YY", 132: "XX"})
        said = self.convert(ssim(*own, *legs, dry_lease, ssim_leg(4, "LISQZX", "08000800"))).stdout
        rows = csv.DictReader((self.scratch / "out" / "flights.csv").read_text().splitlines())
        self.assertEqual(sorted(row["id"][:4] for row in rows if row["deadhead_only"] == "0"), ["XX1-", "XX2-", "XX3-"])
        self.assertIn("5 legs may only be ridden, among them 1 code shares, 2 trains and buses, 2 wet leases", said)
        self.assertIn("fictitious", said)
        self.assertIn("cut short", self.expect(MONDAY, ssim(*own, trailer="")))

    def test_ssim_periods_and_repeated_numbers(self):
        first = ssim_leg(7, "LISATH", "21002300", period="00XXX0001FEB271      ")
        later = ssim_leg(7, "ATHLIS", "01000300", {12: "02", 193: "11"}, period="00XXX0002FEB27 2     ")
        legs = ["ATH LIS 2027-02-02T01:00 2027-02-02T03:00", "LIS ATH 2027-02-01T21:00 2027-02-01T23:00"]
        self.expect(legs, ssim(first, later))
        twice = [ssim_leg(1, "LISATH", times, period="01FEB2710FEB281234567") for times in ("06000800", "18002000")]
        self.assertIn("750 legs", self.convert(ssim(*twice)).stdout)

    def test_it_says_what_it_understood_and_what_looks_wrong(self):
        rows = [f"{day},2027-02-0{day},LIS,ATH,06:00,{'16' if day == 2 else '10'}:00,320\n" for day in (1, 2, 3)]
        said = self.convert(DATED.replace("\n", ",fleet\n") + "".join(rows) + "9,2027-02-03,LIS,LIS,9:00,9:30,E90\n")
        for words in [
            "from 2027-02-01 to 2027-02-03",
            "share one clock",
            "320: 3, E90: 1",
            "end where they begin: 9",
            "2 (600 minutes, not 240)",
            "ATH (3 in, 0 out)",
        ]:
            self.assertIn(words, said.stdout)

    def test_damaged_workbooks_and_timetables_never_crash(self):
        chance = random.Random(1)

        def damaged(text):
            for _ in range(chance.randint(1, 4)):
                at = chance.randrange(len(text))
                piece = chance.choice(["", "9" * 12, "-1", '"', ",", "<", "1e308", ' r="XFE1"', text[at // 2 :][:20]])
                text = text[:at] + piece + text[at + chance.randint(0, 3) :]
            return text

        timetable = "Flight,Route,Dep,Block,Period,Days\n1,LIS-ATH,0.25,04:00,01FEB27-09FEB27,Mon-Wed\n\nTotal: 1\n"
        for _ in range(100 * int(os.environ.get("CREWPAIR_CASES_FACTOR", "1"))):
            parts = workbook_parts(
                {"Legs": monday_rows()}, after_rows='<mergeCells><mergeCell ref="B2:B3"/></mergeCells>'
            )
            name = chance.choice(list(parts))
            for content in (packed({**parts, name: damaged(parts[name])}), damaged(timetable)):
                self.assertIn(self.convert(content).returncode, (0, 2), content)

    @unittest.skipUnless(os.environ.get("CREWPAIR_REFERENCE"), "CREWPAIR_REFERENCE names no folder of cases")
    def test_the_reference_cases(self):
        for case in sorted(Path(os.environ["CREWPAIR_REFERENCE"]).glob("cases/**/reading/*/expected.csv")):
            with self.subTest(case.parent.name):
                out = self.scratch / case.parent.name
                words = [
                    out if word == "OUT" else word for word in shlex.split(case.with_name("command.txt").read_text())
                ]
                has_zones = case.with_name("slim").exists()
                result = run(command(*words), {"TZDIR": "slim"} if has_zones else {}, cwd=case.parent)
                if case.parent.name == "local-times-no-zones" and result.returncode == 2:
                    self.assertIn("--airports", result.stderr)
                    continue
                self.assertEqual(result.returncode, 0, result.stderr)
                rows = list(csv.reader(case.read_text().splitlines()))[1:]
                expected = [" ".join([*row[:2], *(time.removesuffix("Z") for time in row[2:])]) for row in rows]
                self.assertEqual(legs_in(out, ridden=False), sorted(expected))
