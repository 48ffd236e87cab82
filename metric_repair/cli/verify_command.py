"""``metric-repair verify``"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from metric_repair import formats
from metric_repair.certificates.verifying import Verification, read_claim, verify_claim
from metric_repair.cli import terminal
from metric_repair.cli.failures import NO
from metric_repair.cli.outputs import Json
from metric_repair.cli.reading_options import File, Reading, content_of
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.formats.reading import file_bytes

_STATEMENT = ("mode", "noise", "tolerance", "locked", "set", "lower_bound")


def verify(
    file: File,
    certificate: Annotated[
        Path, typer.Argument(metavar="CERTIFICATE", help="From repair --certificate, or the app.", readable=False)
    ],
    reading: Reading,
    as_json: Json = False,
) -> None:
    """Check a certificate in exact arithmetic. Exit code 0: it is valid; 1: it is not; 2: bad input."""
    claim = read_claim(file_bytes(certificate))
    graph, options, answer = _checked(*content_of(file), reading, claim)
    if answer.valid and reading.tolerance and reading.tolerance != claim["tolerance"]:
        fault = f"The certificate is for a tolerance of {show_number(claim['tolerance'])}, and not the one given."
        answer = replace(answer, valid=False, proven_bound=0, fault=fault)
    terminal.say_notes(graph.notes)
    if as_json:
        verdict = {name: getattr(answer, name) for name in ("valid", "size", "proven_bound", "fault")}
        statement = {name: answer.claim[name] for name in _STATEMENT} if answer.valid else {}
        print(json.dumps({**verdict, **statement, "reading": options}, indent=2), flush=True)
    else:
        terminal.say(formats.describe(graph) + (f", read with {_flags(options)}" if options else ""))
        for line in answer.terms:
            terminal.say(f"  {line}")
        terminal.say(answer.sentence)
    raise typer.Exit(0 if answer.valid else NO)


def _checked(
    data: bytes, name: str, reading: Reading, claim: Mapping[str, Any]
) -> tuple[Graph, dict[str, Any], Verification]:
    """The options that the certificate records come first. The same data in another file may need none of them."""

    def attempt(options: dict[str, Any]) -> tuple[Graph, dict[str, Any], Verification]:
        graph = formats.read_bytes(data, name, **options)
        return graph, options, verify_claim(graph, claim)

    given, first = reading.options, None
    recorded = {**_recorded_options(claim), **given}
    if recorded == given:
        return attempt(given)
    with suppress(InputError):
        if not (first := attempt(recorded))[2].other_data:
            return first
    try:
        second = attempt(given)
    except InputError:
        if first is None:
            raise
        return first
    return first if first and second[2].other_data else second


def _recorded_options(claim: Mapping[str, Any]) -> dict[str, Any]:
    recorded, names = claim.get("reading"), {field.name for field in fields(Reading)} - {"tolerance"}
    options = {name: recorded[name] for name in sorted(names & recorded.keys())} if isinstance(recorded, dict) else {}
    if not isinstance(options.get("format", ""), str):
        del options["format"]
    return options | ({"directed": True} if claim.get("directed") is True else {})


def _flags(options: Mapping[str, Any]) -> str:
    pairs = ((name, each) for name, value in options.items() for each in (value if type(value) is list else [value]))
    return " ".join(f"--{name}" if value is True else f"--{name} {value}" for name, value in pairs)
