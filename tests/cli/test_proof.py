"""The proof in a run's folder, and the command that works it through again."""

import csv
import json

from harness import EXAMPLE, CommandTest, crewpair


class Proofs(CommandTest):
    def solve_example(self, *options, model=()):
        summary = self.solve(EXAMPLE, "--gap", 1, *options, model=model)
        self.file = self.scratch / "run" / "proof.json"
        return summary

    def test_verify_gives_the_bound_of_the_summary_on_any_rank_count(self):
        bound = self.solve_example()["lower_bound"]
        for ranks in [None, 2]:
            self.assertIn(
                f"no plan costs less than {bound:.2f}", self.succeed("verify", EXAMPLE, self.file, ranks=ranks)
            )

    def test_a_changed_proof_is_refused(self):
        self.solve_example()
        text = self.file.read_text()
        leg = next(iter(json.loads(text)["leg_prices"]))

        def raise_price(proof):
            proof["leg_prices"][leg] += 50

        def raise_price_and_sums(proof):
            raise_price(proof)
            proof["priced_bound"] += 50
            proof["lower_bound"] += 50

        def raise_bound(proof):
            proof["lower_bound"] *= 1.02

        def lower_bound(proof):
            proof["lower_bound"] -= 1

        for change, cause in [
            (raise_price, "add up to"),
            (raise_price_and_sums, "below zero"),
            (raise_bound, "does not hold"),
            (lower_bound, "its bound is below"),
        ]:
            with self.subTest(change.__name__):
                proof = json.loads(text)
                change(proof)
                self.file.write_text(json.dumps(proof))
                result = crewpair("verify", EXAMPLE, self.file)
                self.assertEqual(result.returncode, 1, result.stdout + result.stderr)
                self.assertIn(cause, result.stdout)

    def test_a_proof_holds_only_for_its_own_inputs(self):
        self.solve_example()
        cheaper = self.scratch / "cheaper.ini"
        cheaper.write_text("[costs]\nhotel = 100\n")
        self.assertEqual(crewpair("verify", EXAMPLE, self.file, "--rules", cheaper).returncode, 1)
        shorter = crewpair("verify", EXAMPLE, self.file, "--to", "2027-03-03")
        self.assertEqual(shorter.returncode, 2)
        self.assertIn("proof.json: is a proof for other inputs", shorter.stderr)
        self.file.write_text(self.file.read_text()[:500])
        self.assertIn("proof.json: is not a proof", crewpair("verify", EXAMPLE, self.file).stderr)

    def test_the_proof_of_a_repair_includes_the_price_of_changes(self):
        self.solve(EXAMPLE, "--gap", 2, name="published")
        flags = ["--initial", self.scratch / "published", "--change-price", 100]
        bound = self.solve_example(*flags)["repair"]["lower_bound"]
        self.assertIn(f"{bound:.2f}", self.succeed("verify", EXAMPLE, self.file.parent, *flags))
        self.assertEqual(crewpair("verify", EXAMPLE, self.file).returncode, 1)

    def test_a_resumed_run_writes_the_proof_of_its_snapshot(self):
        self.solve_example()
        text = self.file.read_text()
        self.file.unlink()
        self.solve_example("--resume")
        self.assertEqual(self.file.read_text(), text)

    def test_a_leg_that_nothing_else_covers_has_the_price_of_its_pairing(self):
        folder = self.scratch / "loop"
        folder.mkdir()
        (folder / "bases.csv").write_text("base\nHUB\n")
        (folder / "flights.csv").write_text(
            "id,origin,destination,departure,arrival,deadhead_only\n"
            "out,HUB,X,2027-03-01T08:00Z,2027-03-01T10:00Z,0\n"
            "back,X,HUB,2027-03-01T11:00Z,2027-03-01T13:00Z,1\n"
            "stray,Y,Z,2027-03-01T11:00Z,2027-03-01T12:00Z,0\n"
        )
        summary = self.solve(folder)
        with (self.scratch / "run" / "leg_prices.csv").open() as file:
            prices = {row["leg"]: (float(row["price"]), float(row["above_block_pay"])) for row in csv.DictReader(file)}
        # Four hours of guaranteed pay, five of per diem, and a deadhead.
        self.assertEqual(prices, {"out": (720 + 15 + 200, 360 + 15 + 200), "stray": (20000, 20000 - 180)})
        self.assertEqual(summary["lower_bound"], 20935)
