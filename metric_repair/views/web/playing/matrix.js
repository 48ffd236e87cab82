// The distance matrix, for the algorithms that work entry by entry.

import { el } from "../dom.js";
import { fontOf } from "../drawing/labels.js";
import { closeUp } from "./closeup.js";

const MARKED_ROLES = ["support", "light", "heavy", "chosen"];
const MOST_WITH_NUMBERS = 12;

export class MatrixPanel {
  constructor(trace, figure) {
    this.figure = figure;
    this.bitmap = el("canvas", { role: "img", "aria-label": "The distance matrix" });
    this.box = el("div", { class: "matrix" }, this.bitmap);
    this.closeUp = el("table", { class: "close-up", hidden: figure.scene.vertices.length <= MOST_WITH_NUMBERS });
    this.root = el(
      "section",
      { class: "card panel" },
      el("h3", {}, "Distance matrix"),
      this.box,
      this.closeUp,
      el("small", {}, `${figure.scene.directed ? "From row to column. " : ""}Cells take the colours of their ${figure.edgeNoun}s.`),
    );
    this.observer = new ResizeObserver(() => this.last && this.draw(...this.last));
    this.observer.observe(this.box);
  }

  destroy() {
    this.observer.disconnect();
  }

  draw(step, state, look) {
    this.last = [step, state, look];
    const { scene, colours } = this.figure;
    const roleOf = new Map(MARKED_ROLES.flatMap((role) => (look.marks[role] ?? []).map((edge) => [edge, role])));
    if (!this.closeUp.hidden) this.closeUp.replaceChildren(...closeUp(this.figure, step, state, roleOf));
    const side = Math.min(this.box.clientWidth, this.box.clientHeight);
    if (!side) return;
    const count = scene.vertices.length;
    const margin = count > 30 ? 0 : scene.vertices.some(({ label }) => label.length > 3) ? side / 6 : side / 12;
    const cell = (side - margin) / count;
    const start = (index) => margin + index * cell;
    Object.assign(this.bitmap, {
      width: side * devicePixelRatio,
      height: side * devicePixelRatio,
      style: `width:${side}px`,
    });
    const context = this.bitmap.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);

    const paint = (colour, alpha, x, y, width, height) => {
      Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
      context.fillRect(x, y, width, height);
    };
    const cellsOf = ({ u, v }) => [[start(v), start(u)], ...(scene.directed ? [] : [[start(u), start(v)]])];
    const tint = (edge, colour, alpha) =>
      cellsOf(edge).forEach(([x, y]) => paint(colour, alpha, x + 0.5, y + 0.5, cell - 1, cell - 1));
    paint(colours.untouched, 0.1, margin, margin, side - margin, side - margin);
    for (let index = 0; index < count; index++) paint(colours.untouched, 0.3, start(index), start(index), cell, cell);
    for (const vertex of step.vertices ?? []) {
      paint(colours.text, 0.05, margin, start(vertex), side, cell);
      paint(colours.text, 0.05, start(vertex), margin, cell, side);
    }
    for (const [edge, role] of roleOf)
      tint(this.figure.edgeOf.get(edge), colours[role], count > MOST_WITH_NUMBERS && role !== "support" ? 1 : 0.5);

    Object.assign(context, { fillStyle: colours.text, globalAlpha: 1, textAlign: "center", textBaseline: "middle" });
    for (const edge of count <= MOST_WITH_NUMBERS ? scene.edges : []) {
      context.font = fontOf(Math.min(side / 20, cell * 0.45), edge.id in look.texts);
      for (const [x, y] of cellsOf(edge))
        context.fillText(state.weights[edge.id] ?? edge.weight, x + cell / 2, y + cell / 2, cell - 3);
    }
    if (margin) this.drawLabels(context, margin, cell, side);
  }

  drawLabels(context, margin, cell, side) {
    Object.assign(context, {
      font: fontOf(Math.min(side / 22, cell * 0.85), false),
      fillStyle: this.figure.colours.muted,
    });
    for (const [index, { tick: text }] of this.figure.scene.vertices.entries()) {
      const middle = margin + (index + 0.5) * cell;
      context.textAlign = "right";
      context.fillText(text, margin - 4, middle, margin - 4);
      context.save();
      context.translate(middle, margin - 4);
      const upright = context.measureText(text).width <= cell && margin < side / 8;
      if (!upright) context.rotate(-Math.PI / 2);
      context.textAlign = upright ? "center" : "left";
      context.fillText(text, 0, upright ? -margin / 3 : 0, margin - 4);
      context.restore();
    }
  }
}
