"""When the pictures of a full build appear, and how much of that build is spent in kernels."""

import resource
import shutil
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from benchmarks import edits, kernel_clock

OUTPUT = Path("results/benchmark/shares.md")
PICTURES = {"the first picture": 1, "six of the eleven": 6, "all eleven": 11}
# The end of the scratch project's kernels/jit.py, which puts the clock on every kernel.
WITH_CLOCK = """
from netalloc.kernels.kernel_clock import clocked

_without_clock = kernel


def kernel(function):
    return clocked(_without_clock(function))
"""


def put_clock_on_kernels(project: Path) -> None:
    """Make the kernels of a scratch project write down their processor time."""
    kernels = project / "src/netalloc/kernels"
    shutil.copy(kernel_clock.__file__, kernels)
    with (kernels / "jit.py").open("a", encoding="utf-8") as file:
        file.write(WITH_CLOCK)


def table(project: Path) -> list[str]:
    """Build the paper from nothing in this project, and return the lines of the table of shares."""
    start = time.time()
    seconds = edits.timed(project, "figures/all")
    written = sorted(picture.stat().st_mtime - start for picture in project.glob("figures/*.png"))
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    processor_seconds = usage.ru_utime + usage.ru_stime
    in_calls: dict[str, float] = defaultdict(float)
    for line in (project / kernel_clock.READINGS).read_text(encoding="utf-8").splitlines():
        which, reading = line.split()
        in_calls[which] += float(reading)

    shares = {f"time until {name}": written[count - 1] / seconds for name, count in PICTURES.items()}
    shares["processor time in kernels"] = in_calls["later"] / processor_seconds
    shares["processor time in their first calls, which compile or load them"] = (
        in_calls["first"] / processor_seconds
    )
    rows = [f"| {name} | {share:.2f} |" for name, share in shares.items()]
    return ["| in `figures/all` from nothing | share of that build |", "|---|---|", *rows]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = edits.lay_out(Path(scratch, "project"), None)
        put_clock_on_kernels(folder)
        text = "\n".join(table(folder))
    print(text)
    OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    OUTPUT.write_text(text + "\n", encoding="utf-8")
