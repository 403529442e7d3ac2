"""How our rules end a call of Snakemake."""

import traceback
from collections.abc import Callable
from functools import wraps
from typing import NoReturn, ParamSpec, TypeVar

from snakemake.exceptions import WorkflowError

from netalloc.config.schema import ConfigError

P = ParamSpec("P")
T = TypeVar("T")


def is_a_command() -> bool:
    """Whether the process ends with this call, unlike one that uses Snakemake's Python API."""
    return any(frame.f_globals.get("__name__") == "snakemake.cli" for frame, _ in traceback.walk_stack(None))


def stop(message: str) -> NoReturn:
    """End the command with this message alone, or raise an error to a caller of Snakemake's Python API."""
    raise (SystemExit if is_a_command() else WorkflowError)(message) from None


class PlanningFailed(SystemExit):
    """No `Exception`, since Snakemake takes one in an input function to mean that the old output will do."""


def never_ignored(function: Callable[P, T]) -> Callable[P, T]:
    """Make an error in an input function end the build."""

    @wraps(function)
    def guarded(*arguments: P.args, **named: P.kwargs) -> T:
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
    """An input that cannot be had. Snakemake then turns to another rule, or takes the output as it is."""
    return [f"({reason})"]
