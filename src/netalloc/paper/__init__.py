"""The engine of the workflow: config, planning, digests, budgets and jobs. It names no figure."""

from pathlib import Path

RULES = str(Path(__file__).parent / "rules/main.smk")
