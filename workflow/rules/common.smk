# What the rules share. `session.plan` knows the checked config, and the files that each figure needs.
# `session.inputs` makes a job rerun when its output was made by other settings or code, whatever the dates.

import json
from pathlib import Path

from netalloc.paper import captions
from netalloc.paper.batches import GRAPHS, RUNS, Batch
from netalloc.paper.console import Console
from netalloc.paper.internals import is_dry_run, loudly
from netalloc.paper.layers import RESOLVED
from netalloc.paper.plan import ARTICLE, CLAIMS_PAGE, CLAIMS_TABLE
from netalloc.paper.session import Session
from netalloc.paper.unused import listing, unused_files
from netalloc.paper.workers import Workers

workers = Workers()  # workers.run("solve", …) calls netalloc/paper/jobs/solve.py in a long-lived process
if not is_dry_run(workflow):
    workers.start_one()
session = Session(workflow, config)
session.limit_local_jobs()
console = Console(session)


envvars:
    RESOLVED,


def graph_batch(wildcards):
    return Batch.at(GRAPHS / wildcards.ensemble / f"{wildcards.samples}.nc")


def run_batch(wildcards):
    return Batch.at(RUNS / wildcards.run / f"{wildcards.samples}.nc")


def ensemble_parameters(wildcards):
    return json.dumps(session.plan.ensembles[graph_batch(wildcards).folder].parameters)


def run_parameters(wildcards):
    return session.plan.runs[run_batch(wildcards).folder].json


@loudly
def graph_files(wildcards):
    return session.graph_inputs(run_batch(wildcards))


@loudly
def run_files(wildcards):
    plan = session.plan
    return session.inputs([plan.targets[wildcards.name].data], plan.run_files(wildcards.name))


def data_file(name):
    """The input function of the rule that draws this figure."""
    target = session.plan.targets[name]
    return loudly(lambda wildcards: session.inputs(target.pictures, [target.data]))


@loudly
def paper_data_files(wildcards):
    data = [session.plan.targets[name].data for name in session.plan.names(in_paper=True)]
    return session.inputs([CLAIMS_TABLE, CLAIMS_PAGE], data)


def figure_files(*names):
    targets = [session.plan.targets[name] for name in names]
    return [str(file) for target in targets for file in [*target.pictures, target.data]]


def paper_files():
    return [*figure_files(*session.plan.names(in_paper=True)), str(CLAIMS_TABLE)]


@loudly
def article_files(wildcards):
    return session.article_inputs()


@loudly
def archived_files(wildcards):
    names = session.archived()
    runs = {str(file) for name in names for file in session.plan.run_files(name)}
    texts = [CLAIMS_TABLE, CLAIMS_PAGE, ARTICLE] if ARTICLE.exists() else [CLAIMS_TABLE, CLAIMS_PAGE]
    return [*figure_files(*names), *map(str, texts), *sorted(runs)]


@loudly
def unknown_target(wildcards):
    session.refuse_target(wildcards.name)
