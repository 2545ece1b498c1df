from harness import EXAMPLE, CommandTest, crewpair


class Tuning(CommandTest):
    def tuning(self, text):
        file = self.scratch / "tuning.ini"
        file.write_text(text)
        return file

    def plan(self, name):
        return (self.scratch / name / "pairings.csv").read_text()

    def test_the_printed_constants_change_nothing(self):
        usual = self.solve(EXAMPLE, "--gap", 1, name="usual")
        tuned = self.solve(EXAMPLE, "--gap", 1, "--tuning", self.tuning(self.succeed("constants")))
        self.assertEqual((usual["tuning"], tuned["tuning"]), ({}, {}))
        self.assertEqual(self.plan("run"), self.plan("usual"))

    def test_a_constant_reaches_every_rank_and_the_summary(self):
        month = self.generate(1200, 14)
        file = self.tuning(
            "\ufeff# Of pricing, which workers do.\r\n[QuickPricing]\r\nspan = 0.4 ; coarse\r\ndetours = 1\r\n"
        )
        self.solve(month, "--gap", 3, name="usual")
        summary = self.solve(month, "--gap", 3, "--tuning", file, name="alone")
        self.solve(month, "--gap", 3, "--tuning", file, name="shared", ranks=3)
        self.assertEqual(summary["tuning"], {"QuickPricing.span": 0.4})
        self.assertIn(str(file), summary["input_checksums"])
        self.assertEqual(self.plan("shared"), self.plan("alone"))
        self.assertNotEqual(self.plan("usual"), self.plan("alone"))

    def test_a_fault_is_named_with_its_line(self):
        for text, message in [
            ("beam = 1", ":1: expected a [Group]"),
            ("[QuickPricng]", ":1: there is no group [QuickPricng]; did you mean"),
            ("[QuickPricing]\n\nbean = 1", ":3: [QuickPricing] has no 'bean'; did you mean"),
            ("[QuickPricing]\nbeam = 1.5", ":2: beam must be a whole number from 1 to 2000"),
            ("[QuickPricing]\nspan = 0", ":2: span must be a number from 0.00015 to 150"),
            ("[QuickPricing]\nspan = nan", ":2: span must be a number"),
            ("[SurplusGuesses]\nlow = 1", ":2: low must be a number from -2000 to -0.002"),
            ("[QuickPricing]\nbeam = 1\nbeam = 1", ":3: beam is given twice"),
        ]:
            with self.subTest(text):
                result = crewpair("solve", EXAMPLE, "--out", self.scratch / "run", "--tuning", self.tuning(text))
                self.assertEqual(result.returncode, 2)
                self.assertIn("tuning.ini" + message, result.stderr)
                self.assertFalse((self.scratch / "run").exists())
