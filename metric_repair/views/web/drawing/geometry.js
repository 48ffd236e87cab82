// An edge is a curve {from, to, via}: straight without a via point, otherwise quadratic.

export function pointOn({ from, to, via }, t) {
  const [a, b, c] = via ? [(1 - t) ** 2, 2 * t * (1 - t), t ** 2] : [1 - t, 0, t];
  return { x: a * from.x + b * (via?.x ?? 0) + c * to.x, y: a * from.y + b * (via?.y ?? 0) + c * to.y };
}

export const distanceBetween = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** The unit vector along a curve. */
export function directionAt(curve, t) {
  const [a, b] = [pointOn(curve, t - 0.01), pointOn(curve, t + 0.01)];
  const length = distanceBetween(a, b) || 1;
  return { x: (b.x - a.x) / length, y: (b.y - a.y) / length };
}

export function leastGap(points) {
  let least = Infinity;
  points.forEach((point, index) => {
    for (let other = 0; other < index; other++) least = Math.min(least, distanceBetween(point, points[other]));
  });
  return least;
}

export function distanceToSegment(point, from, to) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  return distanceBetween(point, pointOn({ from, to }, Math.min(1, Math.max(0, along))));
}

export function distanceToCurve(point, curve) {
  const pieces = curve.via ? 8 : 1;
  let least = Infinity;
  for (let piece = 0; piece < pieces; piece++) {
    least = Math.min(
      least,
      distanceToSegment(point, pointOn(curve, piece / pieces), pointOn(curve, (piece + 1) / pieces)),
    );
  }
  return least;
}

/** Positive if the point is to the right of the line, seen from its start on the screen. */
export const sideOf = (point, from, to) => (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);

export function boundsOf(points) {
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const [left, right, top, bottom] = points.length
    ? [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)]
    : [0, 0, 0, 0];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

/** The area that two boxes share. A box is given by its centre and its size. */
export function overlap(a, b) {
  const across = (a.width + b.width) / 2 - Math.abs(a.x - b.x);
  const down = (a.height + b.height) / 2 - Math.abs(a.y - b.y);
  return across > 0 && down > 0 ? across * down : 0;
}
