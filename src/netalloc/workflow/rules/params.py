"""The params and resources of our rules, from a job's wildcards."""

import json
import shlex
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

import yaml

from netalloc.workflow.jobs import captions
from netalloc.workflow.plan.batches import GRAPHS, RUNS, Batch
from netalloc.workflow.plan.budget import Needs
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.rules.session import Session
from netalloc.workflow.rules.user_rules import given_config, own_files
from netalloc.workflow.store.removal import megabytes
from netalloc.workflow.workers import command
from netalloc.workflow.workers.handover import fitting
from netalloc.workflow.workers.pool import Workers

if TYPE_CHECKING:
    from snakemake.iocontainers import InputFiles, OutputFiles, Wildcards


def _batch(wildcards: "Wildcards") -> Batch:
    folder = RUNS / wildcards.run if hasattr(wildcards, "run") else GRAPHS / wildcards.ensemble
    return Batch.named(folder, wildcards.samples)


class Params:
    def __init__(self, session: Session, workers: Workers | None) -> None:
        self._session, self._workers, self._started = session, workers, time.time()

    def command(self, wildcards: "Wildcards", output: "OutputFiles") -> str:
        """It differs from build to build. Snakemake reruns no job for a param that is given `output`."""
        workers = ["--workers", str(self._workers.address())] if self._workers else []
        return shlex.join([sys.executable, "-I", "-S", command.__file__, *workers])

    def runs(self, wildcards: "Wildcards", input: "InputFiles") -> list[str]:
        """The job's input of that name, which may be too long for a command."""
        return fitting(input.runs)

    def results(self, wildcards: "Wildcards", input: "InputFiles") -> list[str]:
        """Likewise."""
        return fitting(input.results)

    def _plan(self, wildcards: "Wildcards") -> Plan:
        """Of a job that makes a batch."""
        return self._session.plan_of(_batch(wildcards).folder)

    def ensemble(self, wildcards: "Wildcards") -> str:
        return json.dumps(self._plan(wildcards).ensembles[_batch(wildcards).folder].parameters)

    def seed(self, wildcards: "Wildcards") -> int:
        return self._plan(wildcards).config.seed

    def run(self, wildcards: "Wildcards") -> str:
        return self._plan(wildcards).runs[_batch(wildcards).folder].json

    def reuse(self, wildcards: "Wildcards", output: "OutputFiles") -> str:
        """Whether a job may take points from other batches. Whoever forces a solve wants them measured."""
        forced = self._session.snakemake.forced_outputs()
        is_forced = forced is None or any(
            path.is_relative_to(top) for path in forced for top in (GRAPHS, RUNS)
        )
        return "no" if is_forced else "yes"

    def mem_mb(self, wildcards: "Wildcards") -> int:
        return self._needs(wildcards).mem_mb

    def runtime(self, wildcards: "Wildcards") -> int:
        return self._needs(wildcards).runtime

    def _needs(self, wildcards: "Wildcards") -> Needs:
        if hasattr(wildcards, "name"):
            return self._session.plan_for(wildcards).data_needs(wildcards.name)
        return self._plan(wildcards).needs(_batch(wildcards))

    def figure(self, wildcards: "Wildcards") -> list[str]:
        """Its settings and its runs."""
        return fitting([self._session.plan_for(wildcards).data_job(wildcards.name)])

    def figure_name(self, wildcards: "Wildcards") -> str:
        return self._session.plan_for(wildcards).name_of_stem[wildcards.stem]

    def style(self, wildcards: "Wildcards") -> str:
        plan = self._session.plan_for(wildcards)
        return plan.style_of(self.figure_name(wildcards)) if plan.scenario else plan.style

    def caption(self, wildcards: "Wildcards", output: "OutputFiles") -> str:
        """For Snakemake's report."""
        return captions.as_rst(output.png)

    def config(self, wildcards: "Wildcards") -> list[str]:
        """All that the article shows of it."""
        return fitting([self._session.plan.article_config()])

    def whole_config(self, wildcards: "Wildcards") -> list[str]:
        """With the user's own keys. An object that YAML has no form for becomes its text."""
        values = self._session.plan.config.with_extras()
        try:
            text = yaml.safe_dump(values | {"own": self._session.own}, sort_keys=False)
        except yaml.YAMLError:
            own = json.loads(json.dumps(self._session.own, default=str))
            text = yaml.safe_dump(values | {"own": own}, sort_keys=False)
        return fitting([text])

    def article_stamp(self, wildcards: "Wildcards") -> str:
        """It covers the text too."""
        return self._session.plan.article_stamp()

    def project(self, wildcards: "Wildcards") -> str:
        return str(self._session.place.root)

    def own_part(self, wildcards: "Wildcards") -> list[str]:
        """The user's files for the archive, as JSON."""
        session = self._session
        config_files = [] if session.place.in_module else given_config(session).directive_files
        own = own_files(session)
        part = {
            "files": own.files,
            "outputs": own.outputs,
            "snakefile": session.place.snakefile,
            "config_files": [*map(str, config_files)],
            "caveats": own.caveats,
            "left_over": [*map(str, session.inventory.left_over())],
        }
        return fitting([json.dumps(part)])

    def _unused(self) -> list[Path]:
        return self._session.inventory.unused(self._session.kept_plans(), self._started)

    def unused_files(self, wildcards: "Wildcards") -> list[str]:
        return fitting(self._unused())

    def unused_listing(self, wildcards: "Wildcards") -> str:
        files = self._unused()
        return "\n".join(
            [f"{len(files)} files to delete, {megabytes(files)}", *(f"  {path}" for path in files)]
        )
