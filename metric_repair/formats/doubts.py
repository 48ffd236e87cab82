"""The notes that every format shares: what was left out, and what may have been meant otherwise."""

import math
from collections.abc import Iterator

import numpy as np

from metric_repair.core.types import Floats, Indices
from metric_repair.core.wording import counted
from metric_repair.formats.labels import lookalikes
from metric_repair.formats.listing import Listing
from metric_repair.formats.markers import is_marked, likely_marker, spell_marker
from metric_repair.formats.options import Advice, Options
from metric_repair.formats.similarities import likely_top
from metric_repair.formats.text.numerals import quoted, spell

_NAMED = 5  # Examples in one note.
_NEARLY_FULL = 0.8  # Of all pairs, in a list. A matrix has a cell for each pair, so there half is enough.


def about_values(listing: Listing, options: Options, listed: Floats) -> Iterator[str]:
    """``listed`` holds the values that count, as they stand in the input."""
    yield from _left_out(listing, options)
    if options.similarity is not None:
        yield f"Read the values as similarities: each distance is {spell(options.similarity)} minus the value."
        marker = -1.0 if (listed == -1).any() and (listed[listed < 0] == -1).all() else None
    elif (top := likely_top(listed, listing.loops(), listing.heading or options.weight or "")) is not None:
        marker = None
        reason = "These values look like similarities. Metric repair needs distances: small means close."
        yield Advice(reason, "If large means close", "similarity", spell(top))
    else:
        marker = likely_marker(listed)
    if marker is not None:
        reason = f"{spell_marker(marker)} looks like a marker for no route, but was read as it stands."
        yield Advice(reason, "If it means no edge", "missing", spell_marker(marker))
    if options.zeros is None and options.similarity is None and (zeros := np.count_nonzero(listed == 0)):
        yield (
            f"{counted(int(zeros), 'zero')} between different vertices counted as distance 0. "
            "If a zero means no edge, use --zeros missing."
        )


def _left_out(listing: Listing, options: Options) -> Iterator[str]:
    values, loops = listing.values, listing.loops()
    expected = (loops == 0) | (loops == options.similarity) | is_marked(loops, options.missing)
    if count := int(np.count_nonzero(np.isfinite(loops) & ~expected)):
        where = "on the diagonal" if listing.ends is None else "from a vertex to itself"
        yield f"Ignored {counted(count, 'non-zero value')} {where}."
    if count := int(np.count_nonzero(listing.without_loops(values == np.inf))):
        yield f"Read {counted(count, 'infinite value')} as no edge."
    for marker in options.missing:
        count = int(np.count_nonzero(listing.without_loops(is_marked(values, [marker]))))
        name = marker if isinstance(marker, str) else spell_marker(marker)
        yield f"Read {counted(count, 'value')} as no edge: {name}." if count else f"No value is {name}."
    if listing.ends is not None and (count := int(np.count_nonzero(listing.without_loops(np.isnan(values))))):
        yield f"Left out {counted(count, 'pair')} with no weight."
    if (filler := listing.filler) is not None:
        side = "upper" if filler[0, 1] else "lower"
        if options.directed and not np.any(listing.two_way):
            yield f"The {side} triangle holds no distances. If the other is meant for both ways, leave out --directed."
        elif (values[filler] == 0).any():
            yield f"The {side} triangle holds only zeros and was taken as filler."


def about_pairs(listing: Listing, options: Options, u: Indices, v: Indices, one_sided: int) -> Iterator[str]:
    if one_sided and not options.directed:
        reason = f"For {counted(one_sided, 'pair')} only one direction has a value, and that value was used."
        yield Advice(reason, "If there is no way back", "directed", True)
    if listing.ends is not None and (alike := lookalikes(listing.labels)):
        more = f" So were {counted(len(alike) - 1, 'more such pair')}." if len(alike) > 1 else ""
        yield f"{' and '.join(map(quoted, alike[0]))} look like one label, but were kept as two vertices.{more}"
    pairs = (math.perm if options.directed else math.comb)(len(listing.labels), 2)
    if pairs * (0.5 if listing.ends is None else _NEARLY_FULL) <= len(u) < pairs:
        yield _missing_pairs(listing, options.directed, u, v, pairs)


def _missing_pairs(listing: Listing, directed: bool, u: Indices, v: Indices, pairs: int) -> str:
    absent = ~np.eye(len(listing.labels), dtype=np.bool_)
    absent[u, v] = False
    labels, count = listing.labels, pairs - len(u)
    examples = np.argwhere(absent if directed else np.triu(absent & absent.T))[:_NAMED]
    names = ", ".join(f"{labels[i]}{'→' if directed else '–'}{labels[j]}" for i, j in examples.tolist())
    more = f" and {count - _NAMED:,} more" if count > _NAMED else ""
    return (
        f"No distance is given for {count:,} of {counted(pairs, 'pair')}: {names}{more}. "
        "Use repair --fill to give each its shortest path."
    )
