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

from netalloc.util.workflow_files import SNAKEFILES

QUESTION = "NETALLOC_QUESTION"  # the environment variable that holds a `Question`, as JSON


class Question(NamedTuple):
    """What `netalloc status` tells the Snakefile's process: where to answer, and for which config."""

    answer_file: str
    config_files: Sequence[str]  # as the user wrote them


class Answer(NamedTuple):
    """What the Snakefile's process reports back to `netalloc status` and `netalloc clean`."""

    status: str = ""  # the text to print
    is_tidy: bool = False  # nothing is stale or left over
    folder: str = ""  # where the results are, if that is certain
    left_over: Sequence[str] = ()
    mistake: str = ""  # the message of an error in the config


def ask_snakefile(project: Path, config_files: Sequence[Path]) -> Answer:
    """Run Snakemake in a project without building anything, and return the status that our rules report.

    Raise ValueError if the project or its config is faulty, or if no answer comes.
    """
    if not any((project / name).is_file() for name in SNAKEFILES):
        raise ValueError(
            f"{project.absolute()} has no Snakefile. Run this in your project, or give its folder"
        )
    for file in config_files:
        if not file.is_file():
            raise ValueError(f"--configfile {file}: there is no such file")
    is_here = project.resolve() == Path.cwd()
    files = [str(file if is_here else file.absolute()) for file in config_files]
    command = [sys.executable, "-B", "-P", "-m", "snakemake", "--dry-run", "--list-rules"]
    if files:
        command += ["--configfile", *files]
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as answer_file:
        snakemake = subprocess.run(
            command,
            cwd=project,
            env=os.environ | {QUESTION: json.dumps(Question(answer_file.name, files))},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        text = answer_file.read()
    if snakemake.returncode:
        messages = [line for line in snakemake.stdout.splitlines() if not line.startswith("Using ")]
        raise ValueError("\n".join(messages).strip())
    if not text:
        if "Traceback" in snakemake.stdout:  # a crash at exit, while answering, leaves the exit code at 0
            raise ValueError(snakemake.stdout[snakemake.stdout.index("Traceback") :])
        raise ValueError(
            f"{project.absolute()} has no rules of netalloc, or brings its own of 0.4.0 or before"
        )
    answer = Answer(*json.loads(text))
    if answer.mistake:
        raise ValueError(answer.mistake)
    return answer


def is_asked() -> bool:
    """Return whether this Snakemake process was started only to report the project's status."""
    return QUESTION in os.environ


def answer_at_exit(answer: Callable[[Sequence[str]], Answer]) -> None:
    """Arrange for the project's status to be written to the answer file when Snakemake's process ends.

    Our rules call this. `answer` computes the status from the question's config files.
    """
    question = Question(*json.loads(os.environ[QUESTION]))

    def write_answer() -> None:
        """Compute the project's status, and write it as JSON to the file that `netalloc status` reads."""
        Path(question.answer_file).write_text(json.dumps(answer(question.config_files)), encoding="utf-8")

    atexit.register(write_answer)
