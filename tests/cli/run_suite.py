"""Runs one file of tests for CTest, which is told of a skip only if no case has run."""

import sys
import unittest

WHOLLY_SKIPPED = 77

result = unittest.main(module=sys.argv[1], argv=sys.argv[:1], verbosity=2, exit=False).result
if not result.wasSuccessful() or result.testsRun == len(result.skipped) == 0:
    sys.exit(1)
sys.exit(WHOLLY_SKIPPED if len(result.skipped) >= result.testsRun else 0)
