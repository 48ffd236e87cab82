// The number of suspects against the noise, with the slider as its axis.

import { el, grouped, say, svg } from "../dom.js";

const STEPS = 100;
const TICKS = [0, 0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.5];

const percent = (share) => `${Number((100 * share).toPrecision(3))}%`;

export default class Noise {
  constructor(emit) {
    this.reading = el("b");
    this.reset = el("button", { onclick: () => emit({ noise: null }) }, "Choose for me");
    this.plot = el("div", { class: "noise-plot" });
    this.cursor = el("div", { class: "noise-cursor" });
    this.ticks = el("div", { class: "noise-ticks" });
    this.slider = el("input", {
      type: "range",
      max: STEPS,
      "aria-label": "Noise",
      oninput: () => this.point(this.dragged(), `about ${grouped(this.countAt(this.dragged()))}`),
      onchange: () => emit({ noise: this.dragged() }),
    });
    this.words = el("small");
    const head = el("div", { class: "noise-head" }, this.reading, this.reset);
    this.root = el("div", { class: "noise card" }, head, this.plot, this.slider, this.ticks, this.words);
  }

  /** Data: {curve: [[noise, count]], noise, count, automatic, words}. A count of null is still being found. */
  update({ curve, noise, count, automatic, words }) {
    this.curve = curve;
    this.widest = Math.max(noise, curve.at(-1)?.[0] || 0.2);
    this.most = Math.max(1, count, ...curve.map((point) => point[1]));
    this.reset.hidden = automatic;
    say(this.words, words);
    const corners = curve.map(([at, many]) => `${100 * this.across(at)},${100 - 100 * this.up(many)}`).join(" ");
    const levels = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].filter((level) => level <= this.most);
    this.plot.replaceChildren(
      ...levels.map((level) => el("span", { style: `bottom: ${100 * this.up(level)}%` }, el("i", {}, grouped(level)))),
      svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" }, svg("polyline", { points: corners })),
      this.cursor,
    );
    const roomy = TICKS.filter((tick) => tick <= this.widest && (!tick || this.across(tick) > 0.12));
    this.ticks.replaceChildren(...roomy.map((tick) => el("i", { style: `left: ${100 * this.across(tick)}%` }, percent(tick))));
    // Setting it from the rounded noise could undo a step of the arrow keys.
    if (this.dragged() !== noise) this.slider.value = STEPS * this.across(noise);
    this.point(noise, count === null ? "…" : grouped(count), count ?? undefined);
  }

  // Small noises get most of the room, and so do small counts.
  across = (noise) => Math.sqrt(noise / this.widest);
  up = (count) => Math.log1p(count) / Math.log1p(this.most);

  dragged() {
    return Math.min(this.widest, Number((this.widest * (this.slider.value / STEPS) ** 2).toPrecision(2)));
  }

  countAt(noise) {
    const next = this.curve.findIndex(([at]) => at >= noise);
    if (next <= 0) return this.curve.at(next)?.[1] ?? 0;
    const [[x0, y0], [x1, y1]] = [this.curve[next - 1], this.curve[next]];
    const part = (this.across(noise) - this.across(x0)) / (this.across(x1) - this.across(x0));
    return Math.round(Math.expm1((1 - part) * Math.log1p(y0) + part * Math.log1p(y1)));
  }

  point(noise, many, count = this.countAt(noise)) {
    this.reading.textContent = `Noise ${percent(noise)}: ${many} suspect${count === 1 ? "" : "s"}`;
    this.slider.ariaValueText = percent(noise);
    this.cursor.style.left = `${100 * this.across(noise)}%`;
    this.cursor.style.height = `${100 * this.up(count)}%`;
  }
}
