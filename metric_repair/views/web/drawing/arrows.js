// Arrowheads. One sits on its arc some way before the end, where the arcs into a vertex have not yet run together.

import { clamp } from "../dom.js";
import { directionAt, distanceBetween, pointOn } from "./geometry.js";

const NEAREST_TO_END = 30;

/** The head of a styled arc on the screen, as its centre, its size and the corners of its outline. */
export function arrowhead({ curve, width }, zoom) {
  const length = distanceBetween(curve.from, curve.to) || 1;
  const t = 1 - clamp((NEAREST_TO_END * zoom) / length, 0.24, 0.4);
  const [centre, along] = [pointOn(curve, t), directionAt(curve, t)];
  const size = Math.min((6 + 2.6 * width) * zoom, Math.max(length / 3, 3 * width * zoom));
  const corner = (ahead, aside) => ({
    x: centre.x + size * (ahead * along.x - aside * along.y),
    y: centre.y + size * (ahead * along.y + aside * along.x),
  });
  return { centre, size, corners: [corner(0.65, 0), corner(-0.45, 0.45), corner(-0.25, 0), corner(-0.45, -0.45)] };
}

export function paintArrowheads(context, edges) {
  for (const { head, colour, opacity } of edges.filter((style) => style.head)) {
    Object.assign(context, { fillStyle: colour, globalAlpha: opacity });
    context.beginPath();
    for (const { x, y } of head.corners) context.lineTo(x, y);
    context.fill();
  }
  context.globalAlpha = 1;
}
