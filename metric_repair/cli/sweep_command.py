"""``metric-repair sweep``. It imports the experiments only when it runs, so other commands start fast."""

import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from metric_repair.cli import terminal
from metric_repair.core.errors import InputError, MetricRepairError
from metric_repair.core.modes import MODES
from metric_repair.core.wording import counted
from metric_repair.formats.writing import check_destination, write_file

if TYPE_CHECKING:
    from metric_repair.experiments import Row, Sweep
    from metric_repair.experiments.plan import Plan

_LOG_INTERVAL = 1.0
_MOST_WORKERS = 61  # What Windows allows.


def sweep(
    generator: Annotated[str, typer.Argument(metavar="GENERATOR", help="Such as plane, gnp, complete or grid.")],
    parameter: Annotated[str, typer.Argument(metavar="PARAMETER", help="Such as size, density or corrupted.")],
    values: Annotated[str, typer.Argument(metavar="VALUES", help="Separated by commas, such as 10,20,40.")],
    algorithms: Annotated[
        str | None, typer.Option(metavar="A,B", help="Default: spc,greedy,auto; in decrease mode, dmr.")
    ] = None,
    mode: Annotated[str, typer.Option(metavar="M", help=f"One of: {', '.join(MODES)}.")] = "general",
    seeds: Annotated[int, typer.Option(metavar="N", help="Graphs for each value, with the seeds 0 to N - 1.")] = 5,
    fixed: Annotated[
        list[str] | None, typer.Option(metavar="NAME=X", help="Set another parameter. May be repeated.")
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="S", help="Seconds for each run; inf for no limit.")] = 10,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="CSV", help="Default: standard output.", readable=False)
    ] = None,
    workers: Annotated[int, typer.Option(metavar="N", min=1, max=_MOST_WORKERS, help="Processes to run in.")] = 1,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
) -> None:
    """Run algorithms on generated graphs, and write a CSV. Ctrl-C stops the sweep and keeps the finished rows."""
    from metric_repair.experiments.plan import make_plan
    from metric_repair.experiments.sweeping import collect

    plan = make_plan(
        generator,
        parameter,
        [_number(text, parameter) for text in values.split(",")],
        fixed=dict(map(_setting, fixed or ())),
        seeds=seeds,
        mode=mode,
        algorithms=None if algorithms is None else [name.strip() for name in algorithms.split(",")],
        time_limit=time_limit,
    )
    output = None if str(output) == "-" else output
    if output is not None:
        check_destination(output, overwrite=True)
    rows: list[Row] = []
    with _executor(workers, scheduler) as executor:
        try:
            _run(plan, executor, rows)
        finally:  # A lost worker must not cost the finished rows.
            _deliver(collect(plan, rows), plan, output)


def _number(text: str, name: str) -> float:
    try:
        return int(text) if text.strip().isdecimal() else float(text)
    except ValueError:
        raise InputError(f"The value {text!r} for {name} is not a number.") from None


def _setting(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--fixed takes NAME=X, such as density=0.5, not {text!r}.")
    return name.strip(), _number(value, name)


def _executor(workers: int, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    from metric_repair.experiments.executors import dask_cluster, process_pool

    if scheduler is None:
        return process_pool(workers) if workers > 1 else nullcontext()
    if workers > 1:
        raise InputError("Choose one of --workers and --scheduler.")
    if not scheduler.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    return dask_cluster(scheduler)


def _run(plan: "Plan", executor: Executor | None, rows: "list[Row]") -> None:
    from metric_repair.experiments.sweeping import batches

    with terminal.stop_on_interrupt() as stop, _progress(plan.graph_count) as advance:
        try:
            for done, batch in enumerate(batches(plan, executor, stop), 1):
                rows += batch
                advance(done)
        except CancelledError:
            raise MetricRepairError("The scheduler went away, or cancelled the sweep.") from None
        except Exception as error:
            if executor is None or isinstance(error, MetricRepairError):
                raise
            cause = f"{type(error).__name__}: {error}"
            raise MetricRepairError(f"A worker failed. Each needs this release of metric-repair. {cause}") from None


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], None]]:
    """A bar on a terminal, and a line now and then in a log."""
    if sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        columns = bars.BarColumn(), bars.MofNCompleteColumn(), "graphs", bars.TimeElapsedColumn(), "(Ctrl-C stops)"
        with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as display:
            task = display.add_task("", total=total)
            yield lambda done: display.update(task, completed=done)
        return
    due = 0.0

    def log(done: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _LOG_INTERVAL
            terminal.say(f"{done:,} of {counted(total, 'graph')} done", aside=True)

    yield log


def _deliver(result: "Sweep", plan: "Plan", output: Path | None) -> None:
    terminal.say_notes(_notes(result, plan))
    if not result.rows:
        return
    if output is not None:
        try:
            write_file(output, result.to_csv().encode())
        except InputError:
            print(result.to_csv(), end="", flush=True)  # A full disk must not cost the rows.
            raise
        terminal.say(f"Wrote {counted(len(result.rows), 'row')} to {output}", aside=True)
    else:
        print(result.to_csv(), end="", flush=True)


def _notes(result: "Sweep", plan: "Plan") -> Iterator[str]:
    rows = result.rows
    if not result.complete:
        yield f"Stopped after {len(rows) // len(plan.algorithms):,} of {counted(plan.graph_count, 'graph')}."
    if unproven := sum(row.opt is None for row in rows) // len(plan.algorithms):
        yield f"OPT was not proven for {counted(unproven, 'graph')}: see ratio_to_bound, or raise --time-limit."
    if late := sum(row.status == "out of time" for row in rows):
        yield f"{counted(late, 'run')} ran out of time."
    if skipped := dict.fromkeys(row.algorithm for row in rows if row.status == "not applicable"):
        yield f"Only run on complete graphs: {', '.join(skipped)}."
