#!/usr/bin/env python3
"""Turns the runs under a study's folder into tables (CSV, Markdown and LaTeX) and plots, which it writes there."""

import argparse
from pathlib import Path

from studies.errors import run_tool
from studies.report import summarise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    parser.add_argument("--targets", type=float, nargs="+", metavar="PERCENT", help="above the best bound (default: 1)")
    parser.add_argument("--against", metavar="VARIANT", help="the variant with which the others are compared")
    arguments = parser.parse_args()
    summarise(arguments.study, arguments.targets, arguments.against)


if __name__ == "__main__":
    run_tool(main)
