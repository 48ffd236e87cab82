"""A proof as the JSON file of docs/certificates.md."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from metric_repair.certificates import checker
from metric_repair.certificates.cases import Case
from metric_repair.certificates.proving import Proof
from metric_repair.certificates.verifying import label_texts, named_edges
from metric_repair.core.numbers import plain_number
from metric_repair.formats.exports import repair_fields
from metric_repair.formats.reading import Origin


def certificate_json(proof: Proof, given: Iterable[int] = ()) -> str:
    """The ``given`` edges have a weight that the user set, and that their file lacks."""
    repair, graph = proof.repair, proof.repair.original
    names, digests = label_texts(graph), checker.vertex_digests(named_edges(graph), graph.directed)
    # A label stays what it is where JSON can hold it, and its text is its name.
    labels = [x if type(x) is int and str(x) == name else name for x, name in zip(graph.labels, names, strict=True)]

    def ends(edge: int) -> dict[str, Any]:
        return {"u": labels[graph.u[edge]], "v": labels[graph.v[edge]]}

    changes = zip(repair.changed.tolist(), repair.changes, strict=True)
    claim = {"certificate": checker.VERSION, "proven_bound": proof.bound, **repair_fields(repair)}
    claim |= {
        "locked": [list(ends(edge).values()) for edge in sorted(repair.problem.locked)],
        "changes": [{**ends(edge), "old": change.old, "new": change.new} for edge, change in changes],
        "set": [{**ends(edge), "value": plain_number(graph.weights[edge])} for edge in sorted(given)],
        "reading": _reading(graph.origin),
    }
    claim |= {
        "seal": checker.seal(claim),
        "labels": names,
        "digests": [digests.get(name) for name in names],
        "evidence": _evidence(proof),
    }
    return "{\n" + ",\n".join(f'  "{name}": {_field(name, value)}' for name, value in claim.items()) + "\n}\n"


def _field(name: str, value: Any) -> str:
    """A line for each change, which people read, and no spaces in the evidence, which is long."""
    if name == "changes" and value:
        return "[\n" + ",\n".join(f"    {json.dumps(change)}" for change in value) + "\n  ]"
    return json.dumps(value, separators=(",", ":") if name == "evidence" else None)


def _reading(origin: object) -> dict[str, Any]:
    options = asdict(origin.options) if isinstance(origin, Origin) else {}
    options["missing"] = [str(marker) for marker in options.get("missing", ())]  # JSON has no infinity.
    return {name: value for name, value in options.items() if value is not False and value not in (None, [])}


def _evidence(proof: Proof) -> dict[str, Any]:
    """With only the rows that some case uses, or that these follow from."""
    reasons, edges = proof.pool.reasons, proof.pool.rules.edges
    used = {row for leaf in proof.case.leaves() for row in leaf.rows.tolist()}
    for row in reversed(range(len(reasons))):
        if row in used:
            used.update(reasons[row].get("half", ()))
    places = {row: place for place, row in enumerate(sorted(used))}

    def written(case: Case) -> dict[str, Any]:
        if case.split:
            edge, changes, stays = case.split
            return {"split": edges[edge][:2], "changes": written(changes), "stays": written(stays)}
        shares = [[places[row], share] for row, share in zip(case.rows.tolist(), case.numerators.tolist(), strict=True)]
        return {"denominator": case.denominator, "groups": [[shares[i] for i in group] for group in case.members()]}

    def renumbered(reason: dict[str, Any]) -> dict[str, Any]:
        return {**reason, "half": [places[row] for row in reason["half"]]} if "half" in reason else reason

    return {"rows": [renumbered(reasons[row]) for row in places], "case": written(proof.case)}
