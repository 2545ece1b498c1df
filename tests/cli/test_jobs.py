"""The job scripts, with an srun that only says what it was told. tests/system/slurm.sh runs them on a real SLURM."""

import os

from harness import ROOT, CommandTest, run


class Jobs(CommandTest):
    def told_to_srun(self, job, allotment):
        srun = self.scratch / "srun"
        srun.write_text("#!/bin/sh\nenv\n")
        srun.chmod(0o755)
        jobs = ROOT / "jobs"
        site = [f"PATH={self.scratch}:{os.environ['PATH']}", f"CREWPAIR_JOBS={jobs}", f"CREWPAIR_SITE={jobs}/site.sh"]
        script = ["bash", jobs / f"{job}.sbatch", "month", self.scratch / "run", "model"]
        result = run(["env", "-i", *site, *allotment, *script])
        self.assertEqual(result.returncode, 0, result.stderr)
        return {line for line in result.stdout.splitlines() if "_PER_TASK" in line}

    def test_a_job_passes_its_processors_on(self):
        self.assertIn("SRUN_CPUS_PER_TASK=8", self.told_to_srun("solve", ["SLURM_CPUS_PER_TASK=8"]))
        self.assertEqual(self.told_to_srun("solve", []), set())

    def test_each_part_of_a_heterogeneous_job_gets_its_own_processors(self):
        job = ["SLURM_HET_SIZE=2", "SLURM_CPUS_PER_TASK=8", "SLURM_TRES_PER_TASK=cpu=8"]
        first = {"SLURM_CPUS_PER_TASK_HET_GROUP_0=8"}
        told = self.told_to_srun("solve-gpu", [*job, *first])
        self.assertEqual(told - first, {"SRUN_CPUS_PER_TASK_HET_GROUP_0=8"})
        both = {*first, "SLURM_CPUS_PER_TASK_HET_GROUP_1=2"}
        told = self.told_to_srun("solve-gpu", [*job, *both])
        self.assertEqual(told - both, {"SRUN_CPUS_PER_TASK_HET_GROUP_0=8", "SRUN_CPUS_PER_TASK_HET_GROUP_1=2"})
