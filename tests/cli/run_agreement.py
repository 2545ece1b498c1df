"""What must hold of a run's folder after any command: every file tells what `check` finds of its plan."""

import csv
import json
import re
from datetime import datetime

# Those of a run know of its commitments, and those of `check` do not.
REASONS = {"uncovered_reasons", "barring_rules"}


def read_rows(file):
    with file.open(newline="") as opened:
        return list(csv.DictReader(opened))


def read_pairings(file):
    """By name: the rows of each."""
    pairings = {}
    for row in read_rows(file):
        pairings.setdefault(row["pairing"], []).append(row)
    return pairings


def identity(rows):
    return (rows[0]["base"], tuple((row["leg"], row["role"]) for row in rows))


def minutes(text):
    return int(datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp()) // 60


def stated_bound(summary):
    return summary.get("repair", summary)["lower_bound"]


def assert_summary_agrees(test, summary, verdict, pairings):
    for key in verdict.keys() - REASONS:
        test.assertEqual(summary[key], verdict[key], key)
    rides = [(name, row["leg"]) for name, rows in pairings.items() for row in rows if row["role"] == "deadhead"]
    stranded = [{"pairing": name, "leg": leg} for name, leg in rides if leg in verdict["uncovered_legs"]]
    test.assertEqual(summary["deadheads_on_uncovered_legs"], stranded)
    if summary.get("repair", summary)["gap_percent"] == 0:
        test.assertNotIn("not_planned", summary["uncovered_reasons"].values())


def assert_details_agree(test, details, verdict, pairings):
    test.assertEqual(details["cost"], verdict["cost"])
    total = sum(own["cost"] for own in details["pairings"])
    test.assertAlmostEqual(total, verdict["pairing_cost"], delta=0.01 * (1 + len(pairings)))
    for own, rows in zip(details["pairings"], pairings.values(), strict=True):
        test.assertEqual(len(own["duties"]), int(rows[-1]["duty"]))
        test.assertIn(minutes(rows[0]["departure"]) - own["duties"][0][0], [0, 60])
        test.assertIn(own["duties"][-1][1] - minutes(rows[-1]["arrival"]), [0, 30])


def assert_history_agrees(test, history, summary):
    change_cost = summary["repair"]["change_cost"] if "repair" in summary else 0
    test.assertAlmostEqual(float(history[-1]["cost"]), summary["cost"] + change_cost, delta=0.011)
    test.assertEqual(float(history[-1]["lower_bound"]) if history[-1]["lower_bound"] else None, stated_bound(summary))


def assert_book_agrees(test, book, pairings):
    """Each crew finds its pairing once, under a trip with its own flights."""
    found = {}
    for trip in book.split("\nTRIP")[1:]:
        flights = re.findall(r"(operate|deadhead) +(\w+)-", trip)
        found |= dict.fromkeys(re.findall(r"\d{4}-\d\d-\d\d \((\S+)\)", trip), flights)
    own = {name: [(row["role"], row["leg"].split("-")[0]) for row in rows] for name, rows in pairings.items()}
    test.assertEqual(found, own)


def assert_files_agree(test, folder, verdict):
    """Returns the summary."""
    summary = json.loads((folder / "summary.json").read_text())
    pairings = read_pairings(folder / "pairings.csv")
    assert_summary_agrees(test, summary, verdict, pairings)
    assert_details_agree(test, json.loads((folder / "details.json").read_text()), verdict, pairings)
    assert_history_agrees(test, read_rows(folder / "progress.csv"), summary)
    assert_book_agrees(test, test.succeed("export", folder, "--format", "book"), pairings)
    for name in ["proof.json", "leg_prices.csv"]:
        test.assertEqual((folder / name).exists(), stated_bound(summary) is not None, name)
    return summary
