"""Hands the checker a graph and a certificate, and puts its answer into words."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from metric_repair.certificates import checker
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.wording import counted


@dataclass(frozen=True)
class Verification:
    """If ``valid``, a repair has ``size`` changes, and none has fewer than ``proven_bound``. Else see ``fault``."""

    valid: bool
    size: int
    proven_bound: int
    fault: str | None
    claim: Mapping[str, Any] = field(repr=False)
    other_data: bool = field(default=False, repr=False)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if not self.valid:
            return f"Not valid. {self.fault}"
        return (
            f"Valid: {counted(self.size, 'change')}. {bound_sentence(self.size, self.proven_bound, self.solver_bound)}"
        )

    @property
    def solver_bound(self) -> int:
        return int(self.claim["lower_bound"]) if self.valid else 0


def bound_sentence(size: int, proven: int, solver_bound: int) -> str:
    if proven == size:
        proof = "The certificate proves that no repair has fewer"
    elif proven:
        proof = f"The certificate proves that no repair has fewer than {proven:,}"
    else:
        proof = "The certificate has no evidence for a lower bound"
    return f"{proof}." if proven == solver_bound else f"{proof}; the algorithm's own bound was {solver_bound:,}."


def read_claim(text: str | bytes) -> dict[str, Any]:
    try:
        claim = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        place = f": line {error.lineno}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The certificate is not JSON, or is cut short{place}.") from None
    if not isinstance(claim, dict) or {"certificate", "lower_bound"}.isdisjoint(claim):
        raise InputError("This JSON is no certificate. The option --certificate of the command repair writes one.")
    if type(version := claim.get("certificate")) is int and version > checker.VERSION:
        raise InputError(f"This certificate has format version {version}, from a newer release. Upgrade to check it.")
    return claim


def verify_claim(graph: Graph, claim: Mapping[str, Any]) -> Verification:
    size = len(claim["changes"]) if isinstance(claim.get("changes"), list) else 0
    try:
        proven = checker.check(named_edges(graph), graph.directed, claim)
    except checker.Invalid as error:
        return Verification(False, size, 0, str(error), claim, isinstance(error, checker.OtherData))
    return Verification(True, size, proven, None, claim)


def vertex_names(graph: Graph) -> list[str]:
    """Labels as text, so that the format of a file does not matter. Should 1 and "1" both occur, with their types."""
    names = [str(label) for label in graph.labels]
    return names if len(set(names)) == len(names) else [repr(label) for label in graph.labels]


def named_edges(graph: Graph) -> list[checker.Edge]:
    names, columns = vertex_names(graph), (graph.u.tolist(), graph.v.tolist(), graph.weights.tolist())
    return [(names[u], names[v], weight) for u, v, weight in zip(*columns, strict=True)]
