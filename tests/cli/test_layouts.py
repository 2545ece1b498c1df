"""Every column and title of a table is accounted for: it is read, or harmless, or the run says what settles it."""

import csv
import os
import re

from export_harness import (
    DATED,
    MONDAY,
    ROUND_TRIPS,
    ZONES,
    ExportTest,
    legs_in,
    packed,
    ssim,
    ssim_leg,
    workbook_parts,
)
from harness import crewpair
from random_layout import ZONES as ALL_ZONES
from random_layout import Export, first_days

WEEK = ["--from", "2027-02-01", "--to", "2027-02-07"]
IN_UTC = ["1,2027-02-01,LIS,ATH,06:00,10:00", "2,2027-02-01,ATH,LIS,12:00,16:15"]
LOCAL = ["1,2027-02-01,LIS,ATH,06:00,12:00", "2,2027-02-01,ATH,LIS,14:00,16:15"]


def dated(header="", first="", second=None, rows=IN_UTC):
    return f"{DATED.strip()}{header}\n{rows[0]}{first}\n{rows[1]}{first if second is None else second}\n"


def timetable(header, first, second=None):
    second = first if second is None else second
    return f"Flight,From,To,STD,STA{header}\nQK1,LIS,ATH,06:00,10:00{first}\nQK2,ATH,LIS,12:00,16:15{second}\n"


class Layouts(ExportTest):
    def flights(self):
        return list(csv.DictReader((self.scratch / "out" / "flights.csv").read_text().splitlines()))

    def operated(self):
        return sorted(row["id"] for row in self.flights() if row.get("deadhead_only") != "1")


class Columns(Layouts):
    def test_cells_say_what_an_unknown_header_has(self):
        for header in [
            "FLT,DATE,DEP,ARR,STD,STA",
            "nr,Datum,Von,Nach,Abflug,Ankunft",
            "n,d,dpt_airport,arr_airport,x,y",
        ]:
            self.assertIn("as its cells show", self.expect(MONDAY, "\n".join([header, *IN_UTC])))
        self.expect(MONDAY, "arr_stn_x,dpt_stn_x,when,t_arr,t_dep\nATH,LIS,1.2.27,1000,0600\nLIS,ATH,1.2.27,1615,1200")
        self.assertIn("is taken for the origin", self.expect(MONDAY, "\n".join(IN_UTC)))
        self.expect(MONDAY, "\n".join([DATED.strip(), *IN_UTC]).replace(",", "   "))
        self.refuse(
            "origin=NAME,destination=NAME",
            "a,b,c,date,std,sta\nLIS,ATH,LIS,1.2.27,6:00,10:00\nATH,LIS,ATH,1.2.27,12:00,16:15\nOSL,LIS,LIS,1.2.27,12:00,16:15",
        )

    def test_the_names_of_airports_are_not_paired_with_their_codes(self):
        rows = ["Lisbon,LIS,Athens,ATH,1.2.27,06:00,10:00", "Athens,ATH,Lisbon,LIS,1.2.27,12:00,16:15"]
        self.expect(MONDAY, "\n".join(["StartName,StartKurz,ZielName,ZielKurz,Datum,Ab,An", *rows]))

    def test_a_duration_too_small_for_minutes_is_asked_about(self):
        content = dated().replace("sta", "duration").replace("10:00", "4").replace("16:15", "4.25")
        self.refuse('"duration_hours=duration"', content)
        self.expect(MONDAY, content, "--columns", "duration_hours=duration")

    def test_a_column_goes_by_its_place_too(self):
        content = dated().replace("std,sta", "std,std")
        self.refuse('"departure=#5"', content)
        self.expect(MONDAY, content, "--columns", "departure=#5,arrival=#6")

    def test_a_header_of_two_rows(self):
        for header in [
            "Flight,Date,Departure,,Arrival,\n,,Airport,Time,Airport,Time",
            ",,Departure,,Arrival,\nFlight,Date,Airport,Time,Airport,Time",
        ]:
            content = f"{header}\n1,2027-02-01,LIS,06:00,ATH,10:00\n2,2027-02-01,ATH,12:00,LIS,16:15\n"
            self.assertIn("two rows", self.expect(MONDAY, content))
        self.expect(MONDAY, dated().replace("\n", "\n,,,,UTC,UTC\n", 1), zones=ZONES)

    def test_an_airport_is_its_code_unless_a_base_is_called_by_the_whole_cell(self):
        for form in ["Town ({})", "{} - Town"]:
            content = re.sub("LIS|ATH", lambda code, form=form: form.format(code[0]), dated(rows=LOCAL))
            self.expect(MONDAY, content, zones=ZONES)
        (self.scratch / "named").write_text(content)
        self.succeed("convert", self.scratch / "named", "--bases", "LIS - Town", "--out", self.scratch / "whole")
        self.assertIn("ATH - Town", (self.scratch / "whole" / "flights.csv").read_text())

    def test_aircraft_types_are_fleets_under_any_header(self):
        for header in ["Aircraft", "Muster"]:
            self.expect(MONDAY, dated(f",{header}", ",A320", ",737-800"), "--fleet", "A320")
            self.assertEqual(self.operated(), ["1"])
            self.assertEqual({row["tail"] for row in self.flights()}, {""})
        self.expect(MONDAY, dated(",Aircraft", ",A320-1"))
        self.assertEqual({row["tail"] for row in self.flights()}, {"A320-1"})
        self.expect(MONDAY, dated(",Equipment", ",320", ",BUS"))
        self.assertEqual(self.operated(), ["1"])

    def test_ids_that_repeat_are_flight_numbers(self):
        rows = [*IN_UTC, *(row.replace("02-01", "02-03") for row in IN_UTC)]
        content = "\n".join([DATED.replace("flight", "Flight ID"), *rows])
        self.expect(ROUND_TRIPS, content)
        self.expect(MONDAY, content, "--to", "2027-02-01")
        self.assertEqual(self.operated(), ["1", "2"])
        self.expect(MONDAY, dated(",Leg", ",1"))
        self.refuse('--columns "flight=id"', dated().replace("flight", "id").replace("\n2,", "\n1,"))

    def test_a_further_time_is_harmless_or_is_asked_about(self):
        rows = [f"{row},{row[-11:].replace(':00', ':07')}" for row in IN_UTC]
        self.expect(
            MONDAY,
            "\n".join(["Vuelo,Fecha,De,Destino,Salida prevista,Llegada prevista,Salida real,Llegada real", *rows]),
        )
        for header, cells in [
            ("air_time", ("210", "230")),
            ("ATD", ("06:07", "12:31")),
            ("Report", ("05:00", "11:00")),
            ("T", ("05:30", "11:40")),
        ]:
            self.expect(MONDAY, dated(f",{header}", *(f",{cell}" for cell in cells)))
        actual = ["1,2027-02-01,LIS,ATH,06:07,10:00", "2,2027-02-01,ATH,LIS,12:31,16:15"]
        self.expect(MONDAY, dated(",Planned Dep", ",06:00", ",12:00", actual).replace("std", "departure"))
        for header in ["New STD", "Zwei"]:
            content = dated(f",{header}", ",19:10", ",23:05")
            self.refuse(f'--ignore-columns "{header}"', content)
            self.expect(MONDAY, content, "--ignore-columns", header)
        self.refuse("which --ignore-columns names", dated(), "--ignore-columns", "Gate")

    def test_a_native_folders_own_columns_stay_free(self):
        folder = self.scratch / "native"
        folder.mkdir()
        (folder / "bases.csv").write_text("base\nLIS\n")
        (folder / "flights.csv").write_text(
            "id,origin,destination,departure,arrival,stops,x,dep_offset,arr_offset,kind\n"
            "1,LIS,ATH,2027-02-01 06:00,2027-02-01 10:00,1,19:10,+00:00,+02:00,A320\n"
            "2,ATH,LIS,2027-02-01 12:00,2027-02-01 16:15,0,23:05,+02:00,+00:00,A320\n"
        )
        self.succeed("convert", folder, "--out", self.scratch / "out")
        self.assertEqual(legs_in(self.scratch / "out"), MONDAY)
        self.assertNotIn("fleet", self.flights()[0])

    def test_a_column_that_a_house_rule_reads_is_accounted_for(self):
        (self.scratch / "rules.ini").write_text("[rule late]\neach = leg\nwhen = zwei > 20:00\nprice = 5\n")
        self.expect(MONDAY, dated(",Zwei", ",19:10", ",23:05"), "--rules", self.scratch / "rules.ini")

    def test_a_remark_that_a_row_does_not_fly_is_quoted(self):
        self.assertIn("says 'Cancelled'", self.expect(MONDAY, dated(",Status", ",", ",Cancelled")))


class Clocks(Layouts):
    def test_a_title_or_a_note_names_the_clock(self):
        for content in ["Programme\nTimes in UTC\n\n" + dated(), dated() + "\nAll times are GMT.\n"]:
            self.assertIn("says that the times are in UTC", self.expect(MONDAY, content, zones=ZONES))
        for title in [
            "Printed 2027-01-04 10:00 UTC",
            "Times are local, not UTC",
            "Printed by OPS (UTC+1)",
            "Zulu Airways",
            "Times are local unless marked UTC",
            "Subtract 2 hours for UTC",
        ]:
            self.expect(MONDAY, f"{title}\n{dated(rows=LOCAL)}", zones=ZONES)
        in_athens = dated(rows=["1,2027-02-01,LIS,ATH,08:00,12:00", "2,2027-02-01,ATH,LIS,14:00,18:15"])
        for title in ["All times UTC+2", "Time zone: Europe/Athens"]:
            self.expect(MONDAY, f"{title}\n{in_athens}", zones=ZONES)
        self.refuse("'All times EET' names a clock", "All times EET\n" + in_athens, zones=ZONES)
        self.expect(MONDAY, "All times EET\n" + in_athens, "--times", "Europe/Athens", zones=ZONES)
        self.assertIn("--times", self.convert("All times in base time\n" + in_athens, zones=ZONES).stderr)

    def test_columns_give_the_offsets(self):
        for header, home, away in [
            (",depoff,arroff", "0", "200"),
            (",a,b", "+00:00", "+02:00"),
            (",Dep UTC offset,Arr UTC offset", "0", "120"),
            (",tz1,tz2", "Europe/Lisbon", "Europe/Athens"),
            (",dep tz,arr tz", "WET", "EET"),
        ]:
            self.expect(MONDAY, dated(header, f",{home},{away}", f",{away},{home}", LOCAL))
            self.assertEqual(self.flights()[0]["arrival"], "2027-02-01T12:00+02:00")
        self.expect(MONDAY, dated(",STD UTC,STA UTC", ",06:00,10:00", ",12:00,16:15", LOCAL))
        both = dated(",Dep UTC,Arr UTC", ",06:00,10:00", ",12:00,16:15", LOCAL)
        self.expect(MONDAY, both.replace("std", "Dep Time"))
        late = both.replace("std,sta", "Dep Time,Arr Time").replace("14:00,16:15,12:00", "01:00,16:15,23:00")
        self.assertIn("leave on another day", self.convert(late).stderr)
        self.expect(MONDAY, dated(",Time mode", ",UTC"), zones=ZONES)
        self.refuse("departure_offset_minutes", dated(",dep offset,arr offset", ",-300,-300"))
        self.refuse("one end only", dated(",Zone", ",Europe/Lisbon", ",Europe/Athens", LOCAL))

    def test_a_local_date_beside_a_time_in_utc(self):
        content = "flight,Local date,from,to,STD UTC,STA UTC\n1,2027-02-02,ATH,LIS,23:00,03:15\n"
        self.refuse("different clocks", content, zones=ZONES)
        legs = ["ATH LIS 2027-02-01T23:00 2027-02-02T03:15"]
        self.expect(legs, content, "--columns", "departure_date=Local date", zones=ZONES)

    def test_a_time_with_the_mark_of_its_clock(self):
        def marked(home, away):
            return dated(
                rows=[f"1,2027-02-01,LIS,ATH,0600{home},1200{away}", f"2,2027-02-01,ATH,LIS,1400{away},1615{home}"]
            )

        for marks in [(" WET", " EET"), ("L", "L"), (" (LT)", " (LT)")]:
            self.expect(MONDAY, marked(*marks), zones=ZONES)
        self.expect(MONDAY, marked(" WET", " EET"))
        self.refuse("--airports", marked("L", "L"))
        self.refuse("EEST is not the clock of ATH", marked(" WET", " EEST"), zones=ZONES)
        self.expect(MONDAY, marked(" WET", " EEST"), "--times", "local", zones=ZONES)

    def test_times_in_other_forms(self):
        def table(*times, header="std,sta"):
            return f"flight,date,from,to,{header}\n1,1.2.27,LIS,ATH,{times[0]}\n2,1.2.27,ATH,LIS,{times[1]}\n"

        for day in ["1899-12-30", "1900-01-01", "1970-01-01"]:
            self.expect(MONDAY, table(f"{day} 06:00:00,{day} 09:59:59.999", f"{day} 12:00,{day} 16:15"))
        self.expect(MONDAY, table("6,0,10,0", "12,0,16,15", header="dep hour,dep min,arr hour,arr min"))
        self.expect(MONDAY, table("6:00,AM,10:00,AM", "12:00,PM,4:15,PM", header="std,a,sta,b"))
        self.expect(MONDAY, table('"6,00","10,00"', '"12,00","16,15"'))
        self.expect(MONDAY, table("06:00+1,10:00+1", "12:00+1,16:15+1"))
        self.refuse("--time-numbers minutes", table("360,600", "720,900", header="dep_min,arr_min"))
        self.refuse("--time-numbers", table("6,10", "12,16.25"))
        self.expect(MONDAY, table("6,10", "12,16.25"), "--time-numbers", "hours")
        self.refuse("--time-numbers", table("360,600", "720,975"))
        self.expect(MONDAY, table("360,600", "720,975"), "--time-numbers", "minutes")

    def test_a_workbook_is_read_as_it_shows(self):
        rows = [DATED.strip().split(","), ["1", (46419, 1), "LIS", "ATH", (6, 4), (10, 4)]]
        parts = workbook_parts({"Legs": [*rows, ["2", (46419, 1), "ATH", "LIS", (12, 4), (16.15, 4)]]})
        parts["xl/styles.xml"] = parts["xl/styles.xml"].replace("</cellXfs>", '<xf numFmtId="2"/></cellXfs>')
        parts["xl/texts.xml"] = parts["xl/texts.xml"].replace("<t>TH</t>", "<t>_x0054_<![CDATA[H]]></t>")
        self.expect(MONDAY, packed(parts))

    def test_longitudes_as_they_are_printed(self):
        zones = "airport,time_zone,longitude\nLIS,Europe/Lisbon,{}\nATH,Europe/Athens,23.9\n"
        for cell in ["\u22129.1", "9.1° W"]:
            self.expect(MONDAY, dated(rows=LOCAL), zones=zones.format(cell))
            self.assertIn("-9.1", (self.scratch / "out" / "airports.csv").read_text())
        self.assertIn("zones:2: the longitude", self.expect(MONDAY, dated(rows=LOCAL), zones=zones.format("west")))


class Days(Layouts):
    def test_days_of_the_week_are_judged_by_all_their_cells(self):
        for header in ["Day of Operation", "x"]:
            self.expect(MONDAY, timetable(f",{header}", ",Mon", ",Every MON"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",M,T,W,T,F,S,S", ",x,,x,,,,"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",Mon,Tue,Wed,Thu,Fri", ",x,,x,,"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",01FEB27,02FEB27,03FEB27", ",x,,x"))
        self.refuse('--columns "days=x"', timetable(",x", ",13"), *WEEK)
        self.refuse('--columns "days=x"', timetable(",x", ",", ",Mon"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",Mo,Di,Mi,Do,Fr", ",x,,x,,"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",Days\n,,,,,1,2,3,4,5,6,7", ",x,,x"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",Jours", ",lun et mer"), *WEEK)
        self.refuse("one day of the week", timetable(",a,b,c,e,g,h,i", ",1,0,1,0,0,0,0"), *WEEK)
        self.refuse("on which days", timetable(",Traffic days", ",I III"), *WEEK)
        self.refuse("days_from_sunday", timetable(",Days (1=Sun)", ",2.4"), *WEEK)
        self.expect(ROUND_TRIPS, timetable(",x", ",24"), *WEEK, "--columns", "days_from_sunday=x")
        self.expect(ROUND_TRIPS, timetable(",x", ",02"), *WEEK, "--columns", "days_from_zero=x")
        self.expect(MONDAY, timetable(",Seats", ",156"), "--from", "2027-02-01", "--to", "2027-02-01")

    def test_codes_of_meals_are_no_days(self):
        rows = "".join(f"QK1,LIS,ATH,06:00,10:00,{day},{meal}\n" for day, meal in [(1, "M"), (2, "F"), (3, "M/F")])
        legs = [f"LIS ATH 2027-02-0{day}T06:00 2027-02-0{day}T10:00" for day in (1, 2, 3)]
        self.expect(legs, "Flight,From,To,STD,STA,Days,Service\n" + rows, *WEEK)
        self.expect(MONDAY, dated(",Service", ",SO"))

    def test_periods_and_exceptions(self):
        self.expect(ROUND_TRIPS, timetable(",Gültig ab,bis,Tage", ",1.2.27,7.2.27,1.3...."))
        self.refuse("beside the periods", timetable(",Period,Days,Not on", ",01FEB27-07FEB27,13,03FEB27"))
        self.assertIn("has dates", self.convert("From 1.2.2027 to 3.2.2027\n" + timetable("", ""), *WEEK).stderr)

    def test_the_period_gives_the_year(self):
        for content in [timetable(",month,day,day_of_week", ",2,1,1"), timetable(",Date", ",01FEB")]:
            self.expect(MONDAY, content, *WEEK)
            self.refuse("lack the year; give --from and --to", content)
        turn = timetable(",month,day", ",12,31", ",1,1")
        legs = ["ATH LIS 2028-01-01T12:00 2028-01-01T16:15", "LIS ATH 2027-12-31T06:00 2027-12-31T10:00"]
        self.expect(legs, turn, "--from", "2027-12-20", "--to", "2028-01-10")

    def test_a_dated_table_is_set_against_its_other_days(self):
        self.expect(MONDAY, dated(",Weekday,Created", ",Mon,2026-11-02"))
        self.expect(MONDAY, dated(",Weekday", ",Mon").replace("2027-02-01", "2/1/2027"))
        self.refuse("do not fall", dated(",Weekday", ",Tue"))
        self.refuse('"valid_to=Bis"', dated(",Bis", ",2027-02-09"))
        self.refuse("departure_day_shift", dated(",Dep day offset", ",0", ",1"))


class Rows(Layouts):
    def test_a_cell_stands_once_for_its_group(self):
        out, back = "LIS,ATH,06:00,10:00", "ATH,LIS,12:00,16:15"
        for rows in [
            ["QK1,,,,,", f",1.2.27,{out}", f",3.2.27,{out}", "QK2,,,,,", f",1.2.27,{back}", f",3.2.27,{back}"],
            [f"QK1,1.2.27,{out}", f",3.2.27,{out}", "Total,2", f"QK2,1.2.27,{back}", f",3.2.27,{back}"],
            [f"QK1,1.2.27,{out}", f"QK2,,{back}", f"QK1,3.2.27,{out}", f"QK2,,{back}"],
        ]:
            self.expect(ROUND_TRIPS, DATED + "\n".join(rows))
            self.assertEqual([name[:3] for name in self.operated()], ["QK1", "QK1", "QK2", "QK2"])
        header, legs = timetable("", "").split("\n", 1)
        self.expect(ROUND_TRIPS, f"{header}\nMonday 1 February 2027\n{legs}Date: 2027-02-03\n{legs}")
        self.expect(ROUND_TRIPS, f"1 Feb 2027\n{header}\n{legs}\n3 Feb 2027\n{header}\n{legs}")

    def test_one_empty_cell_is_a_slip_unless_the_user_says_otherwise(self):
        content = dated().replace("2,2027-02-01", "2,")
        self.assertEqual(self.convert(content).returncode, 2)
        self.expect(MONDAY, content, "--fill-down", "date")

    def test_a_code_share_needs_no_crew(self):
        def table(header, own, other):
            rows = [f"{row},{own}" for row in IN_UTC] + [f"81{row},{other}" for row in IN_UTC]
            return "\n".join([f"{DATED.strip()},{header}", *rows])

        self.expect(MONDAY, table("Mkt Al,Op Al", "QK,QK", "QV,QK"), "--carrier", "QK")
        self.assertEqual(self.operated(), ["QK1", "QK2"])
        self.expect(MONDAY, table("Airline,Operated by", "QK,", "QV,QK"))
        self.expect(MONDAY, table("Airline,Codeshare", "QK,N", "QV,Y"))
        self.refuse("--carrier QK or --carrier QV", table("Airline", "QK", "QV"))
        self.assertEqual(self.convert(table("Airline", "QK", "QV"), "--carrier", "QK").returncode, 0)
        self.assertEqual(self.operated(), ["QK1", "QK2"])
        self.expect(MONDAY, dated(",Airline,Operated by", ",QK,QK", ",QK,QV"), "--carrier", "QK")
        self.assertEqual(self.operated(), ["QK1"])

    def test_a_through_flight_gives_way_to_its_legs(self):
        rows = [IN_UTC[0], "1,2027-02-01,LIS,OSL,06:00,15:00", "1,2027-02-01,ATH,OSL,11:00,15:00"]
        legs = ["ATH OSL 2027-02-01T11:00 2027-02-01T15:00", MONDAY[1]]
        self.assertIn("1 through flights", self.expect(legs, DATED + "\n".join(rows)))
        self.refuse("a through flight and its first leg", DATED + "\n".join(rows[:2]))
        for content in [dated(",Stops", ",0", ",1"), dated(",Via", ",", ",MAD")]:
            self.refuse("export:3: this is a through flight", content)
        self.expect(MONDAY, content, "--ignore-columns", "Via")

    def test_what_no_schedule_has_is_warned_of(self):
        overlapping = dated(",Reg", ",CS-TKA").replace("12:00", "09:00")
        self.assertIn("two places at once: CS-TKA", self.convert(overlapping).stderr)
        self.assertIn("listed twice: 1 and 3", self.convert(dated() + "3" + IN_UTC[0][1:]).stderr)
        sites = "airport,time_zone,lat,lon\nLIS,Europe/Lisbon,38.8,-9.1\nATH,Europe/Athens,37.9,23.9\n"
        self.assertRegex(self.convert(dated(), zones=sites).stderr, r"no aircraft has: 1 \(28\d\d km in 120 minutes")
        self.assertEqual(self.convert(dated(rows=LOCAL), zones=sites).stderr, "")

    def test_ssim_has_more_that_is_no_flight_and_an_open_end_keeps_its_later_legs(self):
        own = [ssim_leg(1, "LISATH", "06001000"), ssim_leg(2, "ATHLIS", "12001615")]
        self.convert(ssim(*own, ssim_leg(3, "QMXLIS", "04000430"), ssim_leg(4, "LISOPO", "08001100", {73: "THS"})))
        self.assertEqual([name[:3] for name in self.operated()], ["XX1", "XX2"])
        first = ssim_leg(7, "LISATH", "21002300", period="28FEB2700XXX00      7")
        later = ssim_leg(7, "ATHLIS", "01000300", {12: "02", 193: "11"}, period="01MAR2700XXX001      ")
        legs = ["ATH LIS 2027-03-01T01:00 2027-03-01T03:00", "LIS ATH 2027-02-28T21:00 2027-02-28T23:00"]
        self.expect(legs, ssim(first, later))


class LayoutFiles(Layouts):
    def setUp(self):
        super().setUp()
        self.layout = self.scratch / "layout.ini"

    def test_convert_says_how_it_read_the_table(self):
        said = self.expect(MONDAY, "Summer\n" + dated(",Seats", ",156", rows=LOCAL), zones=ZONES)
        for words in ["line 1, 'Summer'", "'std' gives the departure", "not read", "line 3 is 1, from LIS at"]:
            self.assertIn(words, said)

    def test_a_layout_settles_what_the_next_export_leaves_open(self):
        self.convert("Times in UTC\n" + dated().replace("2027-02-01", "13/1/27"), "--save-layout", self.layout)
        moved = "To,From,Date,Flight,STA,STD\nATH,LIS,1/2/27,1,10:00,06:00\nLIS,ATH,1/2/27,2,16:15,12:00\n"
        self.expect(MONDAY, moved, "--layout", self.layout, zones=ZONES)
        self.refuse("no column 'std'", moved.replace("STD", "Dep"), "--layout", self.layout)
        self.expect(MONDAY, moved.replace("STD", "Dep"), "--layout", self.layout, "--columns", "departure=Dep")
        self.refuse("the layout does not name it", dated(",Aircraft", ",A320"), "--layout", self.layout)
        self.expect(MONDAY, dated(",Seats", ",156"), "--layout", self.layout)
        model = ["--bases", "LIS", "--layout", self.layout]
        self.assertEqual(self.solve(self.scratch / "export", model=model)["legs"], 2)

    def test_a_refused_table_leaves_a_draft_to_edit(self):
        content = timetable(",x", ",13")
        self.refuse("days of the week", content, *WEEK, "--save-layout", self.layout)
        self.assertIn("To be settled", self.layout.read_text())
        self.refuse("days of the week", content, *WEEK, "--layout", self.layout)
        self.layout.write_text(self.layout.read_text() + "days = x\n")
        self.expect(ROUND_TRIPS, content, *WEEK, "--layout", self.layout)
        again = crewpair("convert", self.scratch / "export", "--bases", "LIS", "--save-layout", self.layout)
        self.assertIn("exists already", again.stderr)
        self.assertIn("days = x", self.layout.read_text())

    def test_a_faulty_layout_names_its_line(self):
        for text, cause in [
            ("[columns]\norign = From\n", "layout.ini:2: 'orign' is no field; did you mean 'origin'"),
            ("[table]\ntimes = soon\n", "layout.ini:2: 'times' cannot be 'soon'"),
            ("[table]\nversion = 2\n", "version 1, not 2"),
            ("[columns]\norigin = a\norigin = b\n", "layout.ini:3: 'origin' is given twice"),
            ("", "names no column"),
        ]:
            self.layout.write_text(text)
            self.refuse(cause, dated(), "--layout", self.layout)

    def test_a_schedule_in_any_layout_is_read_rightly_or_refused_with_its_cause(self):
        cases = 250 * int(os.environ.get("CREWPAIR_CASES_FACTOR", "1"))
        read = 0
        for seed in range(cases):
            this, following = (Export(seed, day) for day in first_days(seed))
            zones = ALL_ZONES if this.needs_zones else None
            with self.subTest(seed=seed):
                result = self.convert(this.text, *this.options, "--save-layout", self.layout, zones=zones)
                if result.returncode != 0:
                    self.assertEqual(result.returncode, 2, this.text)
                    self.assertRegex(result.stderr, r"(?s)export:\d+: .* --[a-z]", this.text)
                    continue
                read += 1
                self.assertEqual(legs_in(self.scratch / "out"), this.expected, this.text)
                self.expect(this.expected, this.text, *this.options, "--layout", self.layout, zones=zones)
                result = self.convert(following.text, *following.options, "--layout", self.layout, zones=zones)
                if result.returncode == 0:
                    self.assertEqual(legs_in(self.scratch / "out"), following.expected, following.text)
        self.assertGreater(read, 0.65 * cases)
