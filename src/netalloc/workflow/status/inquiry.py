"""`netalloc status` asks the project's own Snakefile, so that it sees the config as a build does.

A Snakefile may name config files, set values and bring its own source, and so may a profile. So the command
has Snakemake list the rules, which changes no file. Our rules notice the question, and answer once all has
been read.
"""

import atexit
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

QUESTION = "NETALLOC_QUESTION"


class Question(NamedTuple):
    answer_file: str
    config_files: Sequence[str]  # as the user wrote them


class Answer(NamedTuple):
    status: str = ""
    is_tidy: bool = False  # nothing is stale or left over
    folder: str = ""  # where the results are, if that is certain
    left_over: Sequence[str] = ()
    mistake: str = ""  # in the config


def ask(project: Path, config_files: Sequence[Path]) -> Answer:
    if not any((project / name).is_file() for name in ("Snakefile", "workflow/Snakefile")):
        raise ValueError(f"{project.absolute()} has no Snakefile; name a project's folder")
    for file in config_files:
        if not file.is_file():
            raise ValueError(f"--configfile {file}: there is no such file")
    is_here = project.resolve() == Path.cwd()
    files = [str(file if is_here else file.absolute()) for file in config_files]
    command = [sys.executable, "-B", "-P", "-m", "snakemake", "--dry-run", "--list-rules"]
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as answer_file:
        done = subprocess.run(
            [*command, *(["--configfile", *files] if files else [])],
            cwd=project,
            env=os.environ | {QUESTION: json.dumps(Question(answer_file.name, files))},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        text = answer_file.read()
    if done.returncode:
        said = [line for line in done.stdout.splitlines() if not line.startswith("Using ")]
        raise ValueError("\n".join(said).strip())
    if not text:
        _, begins, crash = done.stdout.partition("Traceback")
        older = f"{project.absolute()} has no rules of netalloc, or brings its own of 0.4.0 or before"
        raise ValueError(begins + crash or older)
    answer = Answer(*json.loads(text))
    if answer.mistake:
        raise ValueError(answer.mistake)
    return answer


def is_asked() -> bool:
    return QUESTION in os.environ


def answer_at_exit(answer: Callable[[Sequence[str]], Answer]) -> None:
    """For our rules. `answer` takes the question's config files."""
    question = Question(*json.loads(os.environ[QUESTION]))

    def write() -> None:
        Path(question.answer_file).write_text(json.dumps(answer(question.config_files)), encoding="utf-8")

    atexit.register(write)
