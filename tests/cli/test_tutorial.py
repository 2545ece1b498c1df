import json
import re
import shutil

from harness import CREWPAIR, ROOT, CommandTest, run

PAGE = (ROOT / "docs" / "tutorial.md").read_text()


class Tutorial(CommandTest):
    def test_its_commands_do_what_it_says(self):
        shutil.copytree(ROOT / "examples" / "tutorial", self.scratch / "examples" / "tutorial")
        script = "\n".join(re.findall(r"^    (.*)$", PAGE, re.MULTILINE)).replace("build/crewpair", CREWPAIR)
        result = run(["bash", "-e", "-c", script], cwd=self.scratch)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        plan, repair = (
            json.loads((self.scratch / name / "summary.json").read_text())
            for name in ["run-april-plan", "run-april-repair"]
        )
        self.assertEqual((plan["uncovered"], repair["uncovered"], repair["legs"]), (0, 0, plan["legs"] - 2))
        self.assertGreaterEqual(repair["repair"]["kept_pairings"], plan["pairings"] - 3)

    def test_it_quotes_the_rules_as_they_are(self):
        self.assertIn((ROOT / "examples" / "tutorial" / "rules.ini").read_text().split("\n\n", 1)[1], PAGE)
