import shutil

from harness import EXAMPLE, CommandTest, crewpair


class BadInput(CommandTest):
    def assert_refused(self, arguments, message, rank_counts=(None, 4)):
        for ranks in rank_counts:
            result = crewpair(*arguments, ranks=ranks)
            self.assertEqual(result.returncode, 2, result.stderr)
            messages = [line for line in result.stderr.splitlines() if line.startswith("crewpair:")]
            self.assertEqual(len(messages), 1, result.stderr)
            self.assertRegex(messages[0], message)
            self.assertFalse((self.scratch / "run").exists())

    def refuse_with(self, name, more, message):
        instance = shutil.copytree(EXAMPLE, self.scratch / "instance")
        if more is None:
            (instance / name).unlink()
        else:
            with (instance / name).open("a") as file:
                file.write(more)
        self.assert_refused(["solve", instance, "--out", self.scratch / "run"], message)

    def test_a_missing_file(self):
        self.refuse_with("bases.csv", None, r"bases\.csv: cannot be read: No such file")

    def test_an_unknown_airport_as_a_base(self):
        self.refuse_with("bases.csv", "ZZZ,10\n", r"bases\.csv:4: the base 'ZZZ' is an unknown airport")

    def test_a_repeated_id(self):
        row = "X,HUB1,S1,2027-03-02T10:00Z,2027-03-02T11:00Z,\n"
        self.refuse_with("flights.csv", row + row, r"flights\.csv:303: the id 'X' is repeated; .* flights\.csv:302")

    def test_an_arrival_before_its_departure(self):
        row = "X,HUB1,S1,2027-03-02T10:00Z,2027-03-02T09:00Z,\n"
        self.refuse_with("flights.csv", row, r"flights\.csv:302: the arrival of 'X' .* is not after its departure")

    def test_an_unknown_rule_key(self):
        self.refuse_with("rules.ini", "[rules]\nmin_rset = 600\n", r"rules\.ini:2: unknown key 'min_rset'")

    def test_an_output_folder_that_cannot_be_written(self):
        (self.scratch / "file").touch()
        arguments = ["solve", EXAMPLE, "--out", self.scratch / "file" / "run"]
        self.assert_refused(arguments, r"file/run: the output folder cannot be written: Not a directory")

    def test_repeated_warnings_end_in_a_count(self):
        rules = self.scratch / "rules.ini"
        rules.write_text("".join(f"[fleet {name}]\n" for name in "ABCDEFGHIJKLMNOPQRST"))
        instance = shutil.copytree(EXAMPLE, self.scratch / "instance")
        with (instance / "bases.csv").open("ab") as file:
            file.write("\u00a0\n".encode("cp1252"))
        result = crewpair("solve", instance, "--rules", rules, "--gap", 50, "--out", self.scratch / "run")
        warnings = result.stderr.splitlines()
        self.assertEqual(sum("no flight has the fleet" in line for line in warnings), 6, result.stderr)
        self.assertEqual(sum("is not UTF-8" in line for line in warnings), 1)
        self.assertRegex(warnings[-1], r"rules\.ini:20: no flight has the fleet 'T' \(and 14 more of this kind\)")

    def test_usage(self):
        solve = ["solve", EXAMPLE, "--out", self.scratch / "run"]
        self.assert_refused(["solv"], "unknown command 'solv'")
        for arguments, message in [
            (["solve", EXAMPLE], "--out is missing"),
            ([*solve, "--gap", "nan"], "--gap must be a number"),
            ([*solve, "--seed=-1"], "--seed must be a whole number"),
            ([*solve, "--time"], "unrecognised option"),
            ([*solve, "--method", "best"], "--method must be one of"),
            ([*solve, "--window", 3], "--window has no effect"),
            ([*solve, "--method", "baseline", "--window", 2], r"--overlap \(2\) must be"),
            (
                [*solve, "--method", "dca", "--window-order", "side-by-side", "--overlap", 1],
                "needs --window-order rolling",
            ),
            ([*solve, "--method", "dca", "--clusters", "last-month"], "needs a --model"),
            ([*solve, "--clusters", "random"], "no effect with --method auto"),
            ([*solve, "--scenario", "initial"], "--scenario needs a GERAD folder"),
            ([*solve, "--initial", self.scratch / "none.csv"], r"none\.csv: cannot be read"),
        ]:
            with self.subTest(arguments=arguments):
                self.assert_refused(arguments, message, [None])
