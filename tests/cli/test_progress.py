"""What a user sees while a run works."""

import contextlib
import os
import pty
import signal
import subprocess

from harness import ENVIRONMENT, CommandTest, Job, command

ERASE = "\r\x1b[K"


def rows_of(log):
    lines = [line.split() for line in log.splitlines()]
    header = next(words for words in lines if words[:1] == ["seconds"])
    return [dict(zip(header, words, strict=True)) for words in lines if len(words) == len(header) and "." in words[0]]


class Progress(CommandTest):
    def endless_solve(self):
        return ["solve", self.generate(3000, 20), "--out", self.scratch / "run", "--gap", 0, "--overwrite"]

    def test_the_log_has_the_estimate_and_the_uncovered_legs(self):
        out = self.scratch / "run"
        log = self.succeed("solve", self.generate(1000, 10), "--out", out, "--gap", 1, ranks=2)
        self.assertNotIn("\x1b", log)
        rows = rows_of(log)
        self.assertEqual(rows[0]["uncovered"], "1000")
        last = rows[-1]
        self.assertEqual((last["phase"], last["uncovered"]), ("done", "0"))
        self.assertAlmostEqual(float(last["estimate"]) / float(last["cost"]), 1, delta=0.01)

    def test_rows_keep_coming_while_the_solver_waits(self):
        with Job(*self.endless_solve(), ranks=2) as job:
            job.wait_for_line("relax")
            job.signal(signal.SIGSTOP, 1)

            def stands_still():
                rows = [{**row, "seconds": ""} for row in rows_of(job.output())]
                return len(rows) > 1 and rows[-1] == rows[-2]

            job.wait_until(stands_still)

    def test_a_terminal_gets_a_live_line_that_leaves_no_trace(self):
        words = self.endless_solve()
        for ranks in [None, 2]:
            with self.subTest(ranks=ranks):
                screen, terminal = pty.openpty()
                environment = {**ENVIRONMENT, "TERM": "xterm"}
                with subprocess.Popen(command(*words, ranks=ranks), stdout=terminal, env=environment) as process:
                    os.close(terminal)
                    shown = ""
                    while "LP about" not in shown:
                        shown += os.read(screen, 4096).decode()
                    process.send_signal(signal.SIGUSR1)
                    # Reading fails once the other end is closed.
                    with contextlib.suppress(OSError):
                        while more := os.read(screen, 4096):
                            shown += more.decode()
                os.close(screen)
                left = "\n".join(line.split(ERASE)[-1] for line in shown.split("\n"))
                self.assertNotIn("LP about", left)
                self.assertEqual(rows_of(left)[-1]["phase"], "done")
