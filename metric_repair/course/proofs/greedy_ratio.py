"""What deficit greedy costs, by the usual pricing of a greedy hitting set (section 6.2 of the paper)."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from metric_repair.algorithms.shared.narration import edge_set
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.numbers import show_number
from metric_repair.core.wording import counted, shortened
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph
from metric_repair.course.small import sketch

_ARGUMENT = {
    "theorem": "Theorem 6.7. Deficit greedy pays a logarithmic factor for each of at most κ deficit levels.",
    "level": "The open (uncovered) cycles of the largest deficit are a level. An optimal support S* covers it too. "
    "Its top count N is the most of them through one edge.",
    "price": "When greedy takes an edge on c of them, each pays 1/c. So the prices add up to the edges taken.",
    "share": "Take an edge of S*. While j of its cycles are open, the top count is at least j, so the next pays at "
    "most 1/j. Together they pay at most H(N) = 1 + 1/2 + … + 1/N.",
    "cost": "Every cycle has an edge in S*, so the level costs at most H(N) · OPT.",
    "total": "Add up the levels. As H(N) ≤ 1 + ln N, the ratio is O(κ log n) if every N is polynomial in n.",
}
_EXAMPLE = sketch(
    {"BE": 1, "AB": 2, "AG": 1, "BG": 1, "AD": 1, "DE": 2, "AE": 5, "BC": 2,
     "CH": 1, "BH": 1, "CF": 1, "EF": 3, "CE": 5},
    A=(0, 2.8), B=(3, 2.8), C=(6, 2.8), D=(0, 0), E=(3, 0), F=(6, 0), G=(1.5, 4.8), H=(4.5, 4.8),
)  # fmt: skip
_PRICE = Choice(
    "An edge of S* is still on j open cycles of the level. What is the most that the next of them can pay?",
    "1/j",
    {
        "1": "True, but weak. Greedy could take that very edge, so the one that it takes covers at least j.",
        "1/N": "Counts fall as cycles are covered, so later ones can pay more than that.",
    },
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    on.require_positive_weights()
    graph, best, kinds = on.graph, on.optimal(), len({cycle.deficit for cycle in on.cycles})
    text = f"Here κ = {kinds}. Greedy does not know the optimal support S* = {edge_set(graph, best)}."
    yield Claim("theorem", text, {"kappa": kinds}, chosen=best)
    support: list[int] = []
    tops: list[int] = []
    while waiting := [cycle for cycle in on.cycles if set(support).isdisjoint(cycle.edges)]:
        level = [cycle for cycle in waiting if cycle.deficit == waiting[0].deficit]
        tops.append(max(_counts(level).values()))
        yield from _level(level, support, best)
    ratio = math.ceil(100 * sum(map(_harmonic, tops))) / 100
    text = f"With {counted(len(tops), 'level')}, {shortened([f'H({top})' for top in tops], ' + ')} is at most "
    text += f"{show_number(ratio)}. Greedy took {len(support)} ≤ {show_number(ratio)} × {len(best)} edges."
    yield Claim("total", text, {"ratio": ratio}, tuple(support), chosen=best)


def _level(level: list[BrokenCycle], support: list[int], best: tuple[int, ...]) -> Iterator[Claim]:
    """Greedy's picks go into the support."""
    graph, counts, earlier = level[0].graph, _counts(level), len(support)
    top = max(counts.values())
    text = (
        f"The level of deficit {level[0].deficit} has {counted(len(level), 'cycle')}, and its top count is N = {top}."
    )
    labels = {edge: str(count) for edge, count in counts.items()}
    yield Claim("level", text, {"top": top}, tuple(support), cycles=tuple(level), labels=labels)
    paid: dict[BrokenCycle, Fraction] = {}
    while counts := _counts([cycle for cycle in level if cycle not in paid]):
        edge = min(counts, key=lambda edge: (-counts[edge], edge))
        covered = tuple(cycle for cycle in level if cycle not in paid and edge in cycle.edges)
        paid |= dict.fromkeys(covered, Fraction(1, len(covered)))
        support.append(edge)
        text = f"Greedy takes {graph.edge_name(edge)}, which is on {counted(len(covered), 'open cycle')} of the level. "
        text += f"The price for each is {paid[covered[0]]}."
        yield Claim("price", text, {"count": len(covered)}, tuple(support), cycles=covered)
    shares = {edge: [cycle for cycle in paid if edge in cycle.edges] for edge in best}
    edge = max(best, key=lambda edge: sum(paid[cycle] for cycle in shares[edge]))
    prices, limits = (
        [str(paid[cycle]) for cycle in shares[edge]],
        [str(Fraction(1, j)) for j in range(len(shares[edge]), 0, -1)],
    )
    text = f"{graph.edge_name(edge)} is in S*, and on {counted(len(prices), 'cycle')} of the level. In the order of "
    text += f"covering, the prices were {shortened(prices, ' + ')} ≤ {shortened(limits, ' + ')}."
    yield Claim(
        "share",
        text,
        support=tuple(support),
        cycles=tuple(shares[edge]),
        chosen=(edge,),
        ask=None if earlier else _PRICE,
    )
    text = f"H({top}) is {_harmonic(top)}, and OPT is {len(best)}. The level cost {len(support) - earlier} ≤ "
    text += f"{_harmonic(top)} × {len(best)} edges."
    yield Claim(
        "cost", text, {"top": top, "taken": len(support) - earlier}, tuple(support), cycles=tuple(level), chosen=best
    )


def _counts(cycles: list[BrokenCycle]) -> Counter[int]:
    return Counter(edge for cycle in cycles for edge in cycle.edges)


def _harmonic(count: int) -> Fraction:
    return sum((Fraction(1, term) for term in range(1, count + 1)), Fraction(0))


GREEDY_RATIO = Theorem(
    slug="greedy-ratio",
    lesson="deficit-greedy",
    title="The greedy ratio",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: _EXAMPLE,
    departure="Its proof takes each level’s factor to be O(log n). The argument gives log N, and a chain of diamonds "
    "makes N exponential in n. So we prove the bound in N, and the printed ratio only where N is polynomial.",
    chosen="in S*",
    shows_hitting_set=True,
)
