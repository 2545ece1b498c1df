"""What --out may name besides a plain file."""

import os
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import EXAMPLE, PATIENCE, CommandTest, command, crewpair


class OutputTargets(CommandTest):
    def setUp(self):
        super().setUp()
        self.solve(EXAMPLE, "--gap", 50)
        self.export = ["export", self.scratch / "run", "--out"]
        self.text = self.succeed("export", self.scratch / "run")
        self.link = self.scratch / "link"

    def test_links_stay_and_their_file_is_replaced_whole(self):
        (self.scratch / "far").mkdir()
        file = self.scratch / "far" / "plan"
        file.write_text("old")
        (self.scratch / "far" / "step").symlink_to("plan")
        self.link.symlink_to("far/step")
        with file.open() as reader:
            self.succeed(*self.export, self.link)
            self.assertEqual(reader.read(), "old")
        self.assertEqual(file.read_text(), self.text)
        self.assertEqual({path.name for path in self.scratch.rglob("*") if path.is_symlink()}, {"link", "step"})

    def test_a_link_may_name_what_does_not_exist_yet(self):
        self.link.symlink_to("new/plan")
        self.succeed(*self.export, self.link)
        self.assertEqual((self.scratch / "new" / "plan").read_text(), self.text)
        (self.scratch / "latest").symlink_to("second-run")
        self.solve(EXAMPLE, "--gap", 50, name="latest")
        self.confirm(EXAMPLE, self.scratch / "second-run")

    def test_links_in_a_runs_folder_stay(self):
        names = ["pairings.csv", "snapshot.h5"]
        for name in names:
            (self.scratch / "run" / name).rename(self.scratch / name)
            (self.scratch / "run" / name).symlink_to(f"../{name}")
        self.solve(EXAMPLE, "--gap", 1, "--resume")
        self.assertEqual(sorted(path.name for path in (self.scratch / "run").iterdir() if path.is_symlink()), names)
        self.assertFalse((self.scratch / "run" / "snapshot.previous.h5").samefile(self.scratch / "snapshot.h5"))

    def test_a_loop_of_links_is_refused(self):
        self.link.symlink_to("link")
        result = crewpair(*self.export, self.link)
        self.assertEqual(result.returncode, 2)
        self.assertIn("link: cannot be written: Too many levels of symbolic links", result.stderr)

    def test_a_fifo_is_written_to(self):
        fifo = self.scratch / "fifo"
        os.mkfifo(fifo)
        with ThreadPoolExecutor() as pool:
            read = pool.submit(subprocess.check_output, ["cat", fifo], text=True, timeout=PATIENCE)
            self.succeed(*self.export, fifo)
            self.assertEqual(read.result(), self.text)
        self.assertTrue(stat.S_ISFIFO(fifo.lstat().st_mode))

    def test_standard_output_is_written_to_wherever_it_leads(self):
        # It is what /dev/stdout is, which a faulty program would replace if the tests run as root.
        self.link.symlink_to("/proc/self/fd/1")
        self.assertEqual(self.succeed(*self.export, self.link), self.text)
        log = self.scratch / "log"
        log.write_text("before\n")
        with log.open("a") as output:
            subprocess.run(command(*self.export, self.link), stdout=output, timeout=PATIENCE, check=True)
        self.assertEqual(log.read_text(), "before\n" + self.text)
