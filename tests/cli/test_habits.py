from harness import EXAMPLE, CommandTest, crewpair


class Habits(CommandTest):
    def test_times_and_gaps_may_have_units(self):
        for text, seconds in [
            ("10m", 600),
            ("1h30m", 5400),
            ("2min", 120),
            ("1.5h", 5400),
            ("1:00:05", 3605),
            ("1d", 86400),
        ]:
            options = self.solve(EXAMPLE, "--time-limit", text, "--gap", "50%")["options"]
            self.assertEqual((float(options["time-limit"]), options["gap"]), (seconds, "50"))
        for text in ["m", "5x", "30m1h", "-1m", "1:30", "5%"]:
            result = crewpair("solve", EXAMPLE, "--out", self.scratch / "none", f"--time-limit={text}")
            self.assertEqual(result.returncode, 2)
            self.assertIn(f"not '{text}'", result.stderr)

    def test_a_quiet_solve_prints_nothing(self):
        self.assertEqual(self.succeed("solve", EXAMPLE, "--out", self.scratch / "run", "--gap", 50, "--quiet"), "")
        self.confirm(EXAMPLE, self.scratch / "run")

    def test_a_misspelt_word_gets_a_suggestion(self):
        solve = ["solve", EXAMPLE, "--out", self.scratch / "run"]
        (self.scratch / "rules.ini").write_text("min_rst = 600\n")
        for words, meant in [
            (["slove"], "solve"),
            ([*solve, "--time-limt", 5], "--time-limit"),
            ([*solve, "--treads=2"], "--threads"),
            ([*solve, "--method", "roling"], "rolling"),
            ([*solve, "--rules", self.scratch / "rules.ini"], "min_rest"),
        ]:
            self.assertIn(f"did you mean '{meant}'?", crewpair(*words).stderr)
