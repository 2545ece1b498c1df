"""What callers may pass is read as they mean it, or refused by name. The schedule is small enough to cost by hand."""

import datetime
import decimal
import enum
import fractions
import os
import re
from pathlib import Path

import crewpair
import numpy
import pandas
import pytest

ROOT = Path(__file__).resolve().parents[2]
FLIGHTS = [
    {"id": "A", "origin": "JFK", "destination": "ORD", "departure": "2027-03-01 08:00", "arrival": "2027-03-01 10:00"},
    {"id": "B", "origin": "ORD", "destination": "JFK", "departure": "2027-03-01 22:00", "arrival": "2027-03-02 01:00"},
]
PLAN = [crewpair.Pairing("JFK", (crewpair.Leg("A"), crewpair.Leg("B")))]
# Two duties at their guarantee of four hours, 17 hours of per diem, and a hotel. Five hours are credit.
COST = 8 * 180 + 17 * 3 + 150
HOUR = datetime.timedelta(hours=1)
DURATIONS = [
    lambda hours: hours * HOUR,
    lambda hours: pandas.Timedelta(hours=hours),
    lambda hours: numpy.timedelta64(hours, "h"),
    lambda hours: numpy.timedelta64(hours, "h").astype("m8[ns]"),
]


# It is no StrEnum, so str() gives "Airport.KENNEDY".
Airport = enum.Enum("Airport", {"KENNEDY": "JFK"}, type=str)


def frame(**columns):
    return pandas.DataFrame(FLIGHTS).assign(**columns)


def problem(**arguments):
    return crewpair.Problem(**{"flights": FLIGHTS, "bases": ["JFK"], **arguments})


def cost(**arguments):
    verdict = problem(**arguments).check(PLAN)
    assert (verdict.violations, verdict.uncovered) == ([], [])
    return verdict.cost


@pytest.mark.parametrize("hours", DURATIONS)
def test_a_duration_takes_the_unit_of_its_place(hours):
    assert cost(min_duty_credit=hours(5)) == COST + 2 * 180
    assert cost(bases={"JFK": hours(3)}) == COST + 2 * 180
    assert cost(bases=[{"base": "JFK", "Min hours": hours(6)}]) == COST + 180
    # Of four hours of excess, the last three cost double.
    assert cost(bases={"JFK": 1}, base_penalty_steps=2, base_step_hours=hours(1)) == COST + 7 * 180
    assert problem().solve(time_limit=hours(1)).cost == COST


@pytest.mark.parametrize("hours", DURATIONS)
@pytest.mark.parametrize("header", ["duration", "Block hours", "Dauer"])
def test_durations_as_block_times(hours, header):
    flights = frame(**{header: [hours(2), hours(3)]}).drop(columns="arrival")
    assert cost(flights=flights, columns={"duration": header}) == COST


@pytest.mark.parametrize("hours", DURATIONS)
@pytest.mark.parametrize("landing", [1, 25])
def test_durations_as_times_of_day(hours, landing):
    flights = frame(date=datetime.date(2027, 3, 1), STD=[hours(8), hours(22)], STA=[hours(10), hours(landing)])
    assert cost(flights=flights.drop(columns=["departure", "arrival"])) == COST


@pytest.mark.parametrize(("header", "count"), [("turn", 120), ("turn_hours", 2)])
def test_durations_in_columns_for_house_rules(header, count):
    def violations(most):
        rules = f"[rule turns]\neach = leg\nrequire = {header} <= {most}"
        return problem(flights=frame(**{header: [HOUR, 2 * HOUR]}), rules=rules).check(PLAN).violations

    assert (len(violations(count)), len(violations(count - 1))) == (0, 1)


def test_every_key_that_the_manual_gives_in_minutes_takes_a_duration():
    manual = (ROOT / "docs" / "model.md").read_text()
    table = manual[manual.index("## `[rules]`") : manual.index("## `[costs]`")]
    defaults = dict(re.findall(r"^\| `(\w+)` \| (\d\d+) \|", table, re.MULTILINE))
    assert len(defaults) >= 5
    assert cost(**{key: datetime.timedelta(minutes=int(value)) for key, value in defaults.items()}) == COST


@pytest.mark.parametrize(
    "hotel",
    [
        numpy.int8(100),
        numpy.float32(100),
        numpy.array(100),
        decimal.Decimal("1E+2"),
        fractions.Fraction(200, 2),
        b"100",
    ],
)
def test_numbers_of_any_type(hotel):
    assert cost(hotel=hotel) == COST - 50


def test_a_later_value_replaces_an_earlier_one_however_each_is_spelt():
    assert problem(hotel=1).with_rules(Hotel=150).check(PLAN).cost == COST


@pytest.mark.parametrize("airports", [["ORD"], {"ORD"}, iter(["ORD"]), numpy.array(["ORD"]), pandas.Series(["ORD"])])
def test_lists_of_any_type(airports):
    assert "layover" in problem(no_layovers=airports).check(PLAN).violations[0]


@pytest.mark.parametrize(
    "arguments",
    [
        {"flights": frame().set_index("id")},
        {"flights": frame().set_index("id", drop=False)},
        {"flights": frame().set_index("id").rename_axis(None)},
        {"flights": frame().set_index("id").rename_axis("key"), "columns": pandas.Series({"id": "key"})},
        {"flights": frame().set_index(["origin", "id"])},
        {"flights": frame().set_axis(["x", "y"])},
        {"flights": frame().set_axis([7, 3])},
        {"flights": frame().set_axis(pandas.MultiIndex.from_product([FLIGHTS[0], [""]]), axis=1)},
        {"flights": pandas.concat([frame(), frame()[["origin"]]], axis=1)},
        {"flights": frame().convert_dtypes().assign(tail=pandas.NA, seen=pandas.NaT)},
        {"flights": frame(id=[b"A", b"B"], origin=[Airport.KENNEDY, numpy.str_("ORD")])},
        {"flights": frame(note=["one\rtwo", numpy.arange(3)], blob=b"\0\xff")},
        {"flights": [{**row, "departure": numpy.datetime64(row["departure"], "ns")} for row in FLIGHTS]},
        {"flights": [{**row, "fleet": numpy.float32(320)} for row in FLIGHTS], "fleet": 320},
        {"flights": iter(FLIGHTS), "bases": iter([Airport.KENNEDY]), "fleet": None},
        {"flights": pandas.Series(FLIGHTS), "bases": pandas.Series(["JFK"])},
        {"first_day": pandas.Timestamp("2027-03-01"), "last_day": numpy.datetime64("2027-03-01T00:00", "ns")},
        {"one_fleet": numpy.True_, "carry_out": numpy.False_, "seat": None},
    ],
)
def test_forms_of_the_same_schedule(arguments):
    assert cost(**arguments) == COST


@pytest.mark.parametrize(
    "bases",
    [
        pandas.Series({"JFK": 3}),
        pandas.DataFrame({"credit_limit_hours": [3]}, index=["JFK"]),
        pandas.DataFrame({"credit_limit_hours": [3]}, index=pandas.Index(["JFK"], name="Domicile")),
    ],
)
def test_bases_in_an_index(bases):
    assert cost(bases=bases) == COST + 2 * 180


def test_airports_in_an_index():
    airports = pandas.DataFrame({"time_zone": ["America/New_York", "America/Chicago"]}, index=["JFK", "ORD"])
    assert list(problem(airports=airports, times="local").solve().to_frame().departure.dt.hour) == [13, 4]


@pytest.mark.parametrize(
    "crews",
    [
        pandas.DataFrame({"date": ["2027-03-01"], "JFK": [1]}, index=["label"]),
        pandas.DataFrame({"JFK": [1]}, index=pandas.date_range("2027-03-01", periods=1)),
        pandas.DataFrame({"JFK": [1]}, index=pandas.date_range("2027-03-01", periods=1, tz="Asia/Tokyo", name="day")),
    ],
)
def test_dates_of_crews(crews):
    assert cost(crews=crews) == COST + 2000


@pytest.mark.parametrize(
    "plan",
    [
        [["JFK", [["A", 1], ["B", numpy.True_]]]],
        {"JFK": ["A", "B"]}.items(),
        [(Airport.KENNEDY, pandas.Series(["A", "B"]))],
        iter([("JFK", zip("AB", [True, True], strict=True))]),
        pandas.DataFrame({"pairing": 1, "base": "JFK", "leg": ["A", "B"], "role": "operate"}).set_index("pairing"),
    ],
)
def test_forms_of_the_same_plan(plan):
    assert problem().check(plan).cost == COST


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"path": frame()}, "path must be .*flights=.*DataFrame"),
        ({"flights": "flights.csv"}, "flights must be .* not str"),
        ({"flights": frame().id}, "flights must be .* not Series"),
        ({"flights": frame().to_dict("list")}, "flights must be .* not dict"),
        ({"crews": 5}, "crews must be .* not int"),
        ({"bases": Path("bases.csv")}, "bases must be"),
        ({"bases": ["JFK", None]}, "each of bases must be a name, not None"),
        ({"rules": {"hotel": 1}}, "rules must be .*keywords"),
        ({"rules": frame()}, "rules must be .*DataFrame"),
        ({"fleet": frame()}, "fleet must be .*DataFrame"),
        ({"carry_in": PLAN}, "carry_in must be a path"),
        ({"carry_out": "no"}, "carry_out must be True or False"),
        ({"columns": "id=key"}, "columns must be a mapping"),
    ],
)
def test_a_wrong_kind_of_argument_is_named(arguments, message):
    with pytest.raises(TypeError, match=message):
        problem(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"hotel": HOUR}, "hotel: a duration"),
        ({"max_duty_legs": datetime.time(0, 5)}, "max_duty_legs: a time of day"),
        ({"hotel": True}, "hotel: True"),
        ({"hotel": float("nan")}, "'hotel' must be a number"),
        ({"hotel": 10**5000}, "hotel: .*out of range"),
        ({"min_rest": numpy.timedelta64(1, "M")}, "min_rest: .*unit"),
        ({"min_rest": -HOUR}, "'min_rest' must be"),
        ({"bases": {"JFK": True}}, "<bases>:2: .*no number of hours"),
        ({"bases": []}, "bases is empty"),
        ({"flights": frame(id=["A", "B\0"])}, "<flights>:3: 'id': .*NUL"),
        ({"flights": [FLIGHTS[0] | {"id": "\ud800"}]}, "<flights>:2: 'id': .*Unicode"),
        ({"flights": frame(id=[HOUR, 2 * HOUR])}, "<flights>:2: 'id': a duration"),
        ({"flights": frame(duration=-HOUR)}, "<flights>:2: 'duration': .*negative"),
        ({"flights": frame(arrival=pandas.NaT)}, "<flights>:2: 'arrival' is empty"),
        ({"flights": pandas.concat([frame(), frame(origin="LAX").origin], axis=1)}, "'origin' twice"),
        ({"crews": pandas.DataFrame([["2027-03-01", 1, 2]], columns=["date", "JFK", "JFK"])}, "'JFK' twice"),
        ({"rules": "rules.ini\0"}, "rules: no file can be called"),
        ({"rules": "hotel = \udc80"}, "<rules>: .*Unicode"),
        ({"rules": os.fsdecode(b"caf\xe9.ini")}, r"caf\\xe9.ini: cannot be read"),
        ({"first_day": pandas.NaT}, "first_day must be a date .*NaT"),
        ({"first_day": datetime.datetime(2027, 3, 1, 12)}, "first_day must be a date"),
        ({"seat": 2**70}, "seat must be"),
        ({"times": numpy.array(["utc", "local"])}, "times must be utc or local"),
    ],
)
def test_a_wrong_value_is_named(arguments, message):
    with pytest.raises(crewpair.InputError, match=message):
        problem(**arguments)


def test_a_warning_may_name_a_file_that_is_not_utf_8(tmp_path):
    rules = tmp_path / os.fsdecode(b"caf\xe9.ini")
    rules.write_text("no_layovers = LAX\n")
    with pytest.warns(UserWarning, match=r"caf\\xe9.ini:1: no flight"):
        problem(rules=rules)


def test_settings_from_numpy():
    settings = {"gap": numpy.float32(1), "seed": numpy.uint64(2**64 - 1), "threads": numpy.int8(1), "initial": None}
    result = problem().solve(**settings)
    assert (result.cost, result.summary["seed"]) == (COST, 2**64 - 1)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("gap", "1", TypeError),
        ("gap", HOUR, TypeError),
        ("gap", float("nan"), crewpair.InputError),
        ("time_limit", False, TypeError),
        ("time_limit", pandas.NaT, crewpair.InputError),
        ("change_price", 10**400, crewpair.InputError),
        ("seed", -1, crewpair.InputError),
        ("seed", 2**64, crewpair.InputError),
        ("seed", 1.5, crewpair.InputError),
        ("threads", True, TypeError),
        ("threads", 2**32 + 1, crewpair.InputError),
        ("on_progress", "print", TypeError),
    ],
)
def test_a_wrong_setting_is_named(name, value, error):
    with pytest.raises(error, match=name):
        problem().solve(**{name: value})


@pytest.mark.parametrize("use", ["check", "report", "write_plan", "initial", "locked"])
@pytest.mark.parametrize(
    ("plan", "error", "message"),
    [
        ([*PLAN, ("JFK", [])], crewpair.InputError, "pairing 2 has no legs"),
        (PLAN[0], TypeError, "pairing 1 of .* a pair of a base and its legs"),
        ([("JFK", "AB")], TypeError, "the legs of pairing 1 .* a list"),
        ([("JFK", [("A", "B")])], TypeError, "'operated' .* True or False"),
        ([("JFK", [{"id": "A"}])], TypeError, "a leg of pairing 1"),
        ([("JFK", [("A\0", True)])], crewpair.InputError, "NUL"),
        (frame(), crewpair.InputError, "no column 'pairing'"),
        (5, TypeError, "list of pairings, not int"),
    ],
)
def test_a_malformed_plan_is_refused_everywhere(use, plan, error, message, tmp_path):
    with pytest.raises(error, match=message):
        if use in ("initial", "locked"):
            problem().solve(**{use: plan})
        else:
            getattr(problem(), use)(plan, *([] if use == "check" else [tmp_path / "file"]))
    assert list(tmp_path.iterdir()) == []


def test_a_layout_names_the_columns(tmp_path):
    names = {"id": "a", "origin": "c", "destination": "b", "departure": "e", "arrival": "d"}
    layout = tmp_path / "layout.ini"
    layout.write_text("[columns]\n" + "".join(f"{field} = {header}\n" for field, header in names.items()))
    assert cost(flights=frame().rename(columns=names), layout=layout) == COST
