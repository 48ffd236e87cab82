"""One term of a reckoning on the graph: its cycle, what it is counted with, and the edges that its case settles."""

from metric_repair.certificates.pool import Pool
from metric_repair.core.numbers import show_number
from metric_repair.core.wording import counted, shortened
from metric_repair.views.explore.reckoning import Reckoning, show_fraction
from metric_repair.views.explore.review_figures import SceneOf
from metric_repair.views.figure import Figure
from metric_repair.views.palette import Role

_MOST_BESIDE = 40  # Edges of other terms. More would make a tangle.


def term_figure(scene_of: SceneOf, reckoning: Reckoning, step: int) -> Figure:
    term, pool, known = reckoning.terms[step], reckoning.proof.pool, reckoning.case.known
    graph, parts = pool.problem.graph, dict[Role, tuple[list[int], str]]()
    if cycle := pool.cycle(term.row):
        own, caption = list(cycle.edges), f"{cycle}."
        parts |= {"heavy": ([cycle.heavy], f"heavy {graph.edge_noun}"), "light": (list(cycle.light), "its detour")}
    else:
        own, caption = list(pool.rows[term.row].counts), _stronger_caption(pool, term.row)
        parts["light"] = own, f"these {graph.edge_noun}s"
    if not term.alone:
        caption += f" It counts as {show_fraction(term.worth)}."
    if staying := [graph.edge_name(edge) for edge in own if known.get(edge) is False]:
        caption += f" In this case {shortened(staying, ' or ', 4)} cannot mend it."

    beside = {edge for row in term.group[: _MOST_BESIDE + 1] for edge in pool.rows[row].counts} - {*own, *known}
    if max(len(beside), len(term.group)) <= _MOST_BESIDE:
        parts["second"] = (
            sorted(beside),
            "can mend the other cycles" if term.alone else "can mend the rest of its group",
        )
    parts["support"] = [edge for edge in known if known[edge]], "changes in this case"
    parts["removed"] = [edge for edge in known if not known[edge] and edge not in own], "stays in this case"
    return Figure(
        scene_of([*own, *known]),
        {role: edges for role, (edges, _) in parts.items() if edges},
        {edge: show_number(graph.weights[edge]) for edge in own},  # The user may have set some.
        [int(end[edge]) for edge in known for end in (graph.u, graph.v)],
        legend={role: meaning for role, (edges, meaning) in parts.items() if edges},
        caption=caption,
    )


def _stronger_caption(pool: Pool, row: int) -> str:
    reason, (counts, need), labels = pool.reasons[row], pool.rows[row], pool.rules.labels
    if "star" in reason:
        because = f"Any two edges of this star at {labels[reason['star'][0]]} are the detour of a broken triangle"
    elif "mantel" in reason:
        because = f"Every triangle among {shortened([labels[x] for x in reason['mantel']], ', ')} is broken"
    else:
        because = f"Add up what {len(reason['half'])} cycles or sets need, halve that and round it up"
    repeats = ", where some count more than once" if max(counts.values(), default=0) > 1 else ""
    edges = counted(len(counts), pool.problem.graph.edge_noun)
    return f"{because}: at least {need} of these {edges} must change{repeats}."
