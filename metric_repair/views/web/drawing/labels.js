// Placing labels so that none covers another. One that finds no room is left out until the user zooms in,
// except in a small graph, where it takes the least crowded spot.

import { directionAt, distanceToCurve, overlap, pointOn } from "./geometry.js";
import { FONT } from "../theme.js";

const ALONG_EDGE = [0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8];
const ALONG_ARC = [0.45, 0.37, 0.53, 0.3, 0.6, 0.23, 0.17]; // Nearer the tail, as the head needs room.
const AROUND = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [0.8, -0.8],
  [-0.8, -0.8],
  [0.8, 0.8],
  [-0.8, 0.8],
];
const MOST_NAMES = 70;
const MOST_AVOIDED_LINES = 12;

const ruler = document.createElement("canvas").getContext("2d");

export const fontOf = (size, bold) => `${bold ? 600 : 400} ${size}px ${FONT}`;

function measured(text, size, bold) {
  ruler.font = fontOf(size, bold);
  return { text, size, bold, width: ruler.measureText(text).width + size * 0.55, height: size * 1.15 };
}

/** On the edge, except that an arc's label moves outwards until it leaves the reverse arc's side alone. */
function labelSpot({ edge, curve }, label, t) {
  const spot = pointOn(curve, t);
  if (!edge.twin) return spot;
  const along = directionAt(curve, 0.5);
  const right = { x: -along.y, y: along.x };
  const bowed = (spot.x - curve.from.x) * right.x + (spot.y - curve.from.y) * right.y;
  const shift = Math.max(0, (Math.abs(right.x) * label.width + Math.abs(right.y) * label.height) / 2 + 1 - bowed);
  return { x: spot.x + shift * right.x, y: spot.y + shift * right.y };
}

/** Labels for styled vertices and edges that carry their place on the screen. `zoom` magnifies all sizes. */
export function placeLabels({ vertices, edges }, { width, height, zoom, small, colours, obstacles }) {
  const footprint = ({ at, radius }) => ({ ...at, width: 2 * radius * zoom, height: 2 * radius * zoom });
  const matters = (style) => style.strong || style.inside;
  const heads = edges
    .filter((style) => style.head && (small || style.subject))
    .map(({ head }) => ({ ...head.centre, width: 0.8 * head.size, height: 0.8 * head.size }));
  const taken = [...obstacles, ...heads, ...vertices.filter(matters).map(footprint)];
  const dots = vertices.filter((style) => !matters(style)).map(footprint); // Only the subject's labels may hide these.
  const lines = edges.filter((style) => small || style.subject).slice(0, small ? 60 : MOST_AVOIDED_LINES);
  const inView = (point) => point.x > 0 && point.y > 0 && point.x < width && point.y < height;
  const labels = [];

  function place(label, spots, ofSubject, own) {
    let best = null;
    for (const [order, spot] of spots.entries()) {
      const box = { ...label, ...spot };
      const sticksOut =
        box.x < box.width / 2 ||
        box.x > width - box.width / 2 ||
        box.y < box.height / 2 ||
        box.y > height - box.height / 2;
      const covered = taken.reduce((sum, other) => sum + overlap(box, other), sticksOut ? 400 : 0);
      const hidden = dots.reduce((sum, dot) => sum + overlap(box, dot), 0);
      if (!small && (covered || (hidden && !ofSubject))) continue;
      const crossed = lines.filter(
        (line) => line !== own && distanceToCurve(spot, line.curve) < box.height * 0.8,
      ).length;
      const cost = (covered + hidden) * 10 + crossed * 20 + order;
      if (!best || cost < best.cost) best = { box, cost };
      if (cost === order) break;
    }
    if (!best) return;
    taken.push(best.box);
    labels.push(best.box);
  }

  function name({ vertex, at, radius, strong }) {
    const label = {
      ...measured(vertex.name, (strong ? 14 : 12.5) * zoom, strong),
      colour: strong || small ? colours.text : colours.muted,
      halo: true,
    };
    const gap = (radius + 1.5) * zoom;
    const spots = AROUND.map(([dx, dy]) => ({
      x: at.x + dx * gap + (Math.sign(dx) * label.width) / 2 + dx * 2,
      y: at.y + dy * gap + (Math.sign(dy) * label.height) / 2 + dy * 2,
    }));
    place(label, spots, strong);
  }

  function tag(style, label) {
    const spots = (style.head ? ALONG_ARC : ALONG_EDGE).map((t) => labelSpot(style, label, t));
    const middle = spots[0];
    const beside = AROUND.map(([dx, dy]) => ({
      x: middle.x + dx * label.width * 0.8,
      y: middle.y + dy * label.height * 1.1,
    }));
    if (!spots.some(inView)) return;
    place({ ...label, edge: style.edge }, small || style.subject ? [...spots, ...beside] : spots, style.subject, style);
  }

  function weight(style) {
    const marked = style.role !== "untouched" && style.role !== "removed";
    const colour = marked ? style.colour : style.role === "removed" ? colours.muted : colours.text;
    tag(style, { ...measured(style.text, 14 * zoom, marked), colour, fill: colours.background });
  }

  const named = vertices.filter((style) => !style.inside && inView(style.at));
  const weighted = edges.filter((style) => style.text);
  for (const { vertex, at } of vertices.filter((style) => style.inside)) {
    labels.push({
      ...measured(vertex.label, (vertex.label.length > 2 ? 12 : 15) * zoom, true),
      ...at,
      colour: colours.text,
    });
  }
  named
    .filter((style) => style.strong)
    .slice(0, MOST_NAMES)
    .forEach(name);
  weighted.filter((style) => style.subject).forEach(weight);
  for (const style of edges.filter((style) => style.badge)) {
    tag(style, { ...measured(style.badge, 13 * zoom, true), colour: colours.background, fill: colours.text });
  }
  if (named.length <= MOST_NAMES) named.filter((style) => !style.strong).forEach(name);
  weighted
    .filter((style) => !style.subject)
    .slice(0, 80)
    .forEach(weight);
  return labels;
}

export function paintLabels(context, labels, colours) {
  Object.assign(context, {
    textAlign: "center",
    textBaseline: "middle",
    lineJoin: "round",
    strokeStyle: colours.background,
  });
  context.setLineDash([]);
  for (const label of labels) {
    context.font = fontOf(label.size, label.bold);
    if (label.fill) {
      context.fillStyle = label.fill;
      context.beginPath();
      context.roundRect(
        label.x - label.width / 2,
        label.y - label.height / 2,
        label.width,
        label.height,
        label.size / 3,
      );
      context.fill();
    }
    context.lineWidth = label.size / 4;
    if (label.halo) context.strokeText(label.text, label.x, label.y + label.size * 0.06);
    context.fillStyle = label.colour;
    context.fillText(label.text, label.x, label.y + label.size * 0.06);
  }
}
