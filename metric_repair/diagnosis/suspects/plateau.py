"""Choosing the noise. As it grows, the suspects that were only noise vanish quickly, and the errors stay."""

import math
from collections.abc import Collection, Sequence

from metric_repair.diagnosis.ranked_list import Point

LEVELS = (
    *(0.4, 0.33, 0.28, 0.24, 0.21, 0.18, 0.16, 0.14, 0.12, 0.1, 0.09, 0.08, 0.07, 0.06, 0.05, 0.04),
    *(0.03, 0.025, 0.02, 0.015, 0.01, 0.005, 0.0025, 0.001, 0.0),
)

# A slope is the percentage of the suspects that one more percent of noise explains.
_STEEPEST_PLATEAU, _FLAT = 6.0, 1.0
_LOOK_AHEAD, _LEAST_LOOK_AHEAD = 1.5, 0.02
_MOST_NOISE = 0.21
_WIDE, _STILL_STANDING = 2.5, 0.8  # A plateau is clear if that share of its suspects stands at that times the noise.
_HANDFUL, _SHARE_TO_REVIEW = 10, 0.01


def choose_point(curve: Sequence[Point], crowded: Collection[float], edge_count: int) -> tuple[Point, bool]:
    """The point to work at on a curve of rising noise, and whether it begins a clear plateau.

    At the ``crowded`` noises, some vertex has most of its edges blamed. Noise around a hub can do no more harm than
    that, so the curve is flat there too. Such a plateau counts only if no much lower one follows.
    """
    flat = [
        place
        for place, point in enumerate(curve)
        if point.noise <= _MOST_NOISE and _steepest_ahead(curve[place:]) <= _STEEPEST_PLATEAU
    ]
    for place in flat:
        if curve[place].noise not in crowded or 2 * curve[flat[-1]].suspects >= curve[place].suspects:
            point = _past_the_bend(curve[place:])
            far = [other for other in curve if other.noise <= _WIDE * point.noise][-1]
            return point, far.suspects >= _STILL_STANDING * point.suspects
    few = max(_HANDFUL, _SHARE_TO_REVIEW * edge_count)
    return next((point for point in curve if point.suspects <= few), curve[-1]), False


def _past_the_bend(curve: Sequence[Point]) -> Point:
    """The first step of a plateau often still sheds noise, which shows as a steeper fall than on the steps after."""
    if len(curve) > 2 and _slope(curve[0], curve[1]) > 2 * _steepest_ahead(curve[1:]) + _FLAT:
        return _past_the_bend(curve[1:])
    return curve[0]


def _steepest_ahead(curve: Sequence[Point]) -> float:
    here, *ahead = curve
    far = _LOOK_AHEAD * here.noise + _LEAST_LOOK_AHEAD
    return max([0.0, *(_slope(here, other) for other in ahead if other.noise <= far)])


def _slope(first: Point, second: Point) -> float:
    if not second.suspects:
        return math.inf if first.suspects else 0.0
    return math.log(max(first.suspects, 1) / second.suspects) / (second.noise - first.noise)
