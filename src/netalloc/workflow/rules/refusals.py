"""How our rules end a call of Snakemake."""

import sys
import traceback
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import NoReturn, ParamSpec, TypeVar

from snakemake.exceptions import WorkflowError

from netalloc.config.schema import ConfigError

P = ParamSpec("P")
T = TypeVar("T")


def is_a_command() -> bool:
    """Return whether this process is `snakemake` or `python -m snakemake`, and so ends with this call.

    Any other program, such as a notebook that uses Snakemake's Python API, goes on afterwards.
    """
    program = Path(sys.argv[0])
    return program.name == "snakemake" or program.parts[-2:] == ("snakemake", "__main__.py")


def stop(message: str) -> NoReturn:
    """End the command with this message alone, or raise an error to a caller of Snakemake's Python API."""
    raise (SystemExit if is_a_command() else WorkflowError)(message) from None


class PlanningFailed(SystemExit):
    """An error in one of our input functions.

    It is no `Exception`, since Snakemake takes one of those to mean that the old output will do.
    """


def errors_end_the_build(function: Callable[P, T]) -> Callable[P, T]:
    """Wrap an input function so that an error in it ends the build, where Snakemake might go on."""

    @wraps(function)
    def guarded(*arguments: P.args, **named: P.kwargs) -> T:
        """Call the input function, and turn its errors into PlanningFailed."""
        try:
            return function(*arguments, **named)
        except FileNotFoundError:  # the rule does not make this file
            raise
        except (SystemExit, WorkflowError) as refusal:
            raise PlanningFailed(str(refusal)) from None
        except ConfigError as error:
            raise PlanningFailed(f"Bad config. {error}") from None
        except Exception as error:
            raise PlanningFailed(f"{traceback.format_exc()}Planning failed: {error}") from None

    return guarded


def not_applicable(reason: str) -> list[str]:
    """Return an input file that cannot exist, which tells Snakemake that the rule does not apply.

    Snakemake then turns to another rule, or takes the output as it is. The file is named after the reason.
    """
    return [f"({reason})"]
