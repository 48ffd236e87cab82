// Deficit greedy's two charts: N_h and N_l for each edge, and the staircase of deficit levels.

import { el, svg } from "../dom.js";

const STAIRS = { width: 300, height: 118, left: 8, top: 20, bottom: 100 };

const symbol = (letter) => el("span", {}, "N", el("sub", {}, letter));

export class CountsPanel {
  constructor({ steps }, figure) {
    this.figure = figure;
    this.allLevels = steps.filter((step) => step.level).map((step) => step.level);
    this.bars = el("div", { class: "bars scrolls" });
    this.stairs = svg("svg", {
      class: "stairs",
      viewBox: `0 0 ${STAIRS.width} ${STAIRS.height}`,
      role: "img",
      "aria-label": "Largest deficit in each round",
    });
    const key = el(
      "small",
      { class: "key" },
      el("i", { class: "as-heavy" }),
      symbol("h"),
      ` as heavy ${figure.edgeNoun}`,
      el("i", { class: "as-light" }),
      symbol("l"),
      ` as light ${figure.edgeNoun}`,
    );
    this.root = el(
      "section",
      { class: "card panel" },
      el("h3", {}, `Worst cycles through each ${figure.edgeNoun}`),
      key,
      this.bars,
      el("h3", {}, "Largest deficit, round by round"),
      this.stairs,
    );
  }

  draw(step, state) {
    const most = Math.max(...state.bars.map((bar) => bar.heavy + bar.light));
    const part = (kind, count) => el("i", { class: kind, style: `width:${(100 * count) / most}%` });
    const row = ({ edge, heavy, light, text }) =>
      el(
        "div",
        { class: step.chosen?.includes(edge) ? "chosen" : "" },
        el("span", { title: this.figure.edgeName(edge) }, this.figure.edgeName(edge)),
        el("div", {}, part("as-heavy", heavy), part("as-light", light)),
        el("b", {}, text),
      );
    this.bars.replaceChildren(
      ...(state.bars.length ? state.bars.map(row) : [el("small", {}, "The counts appear here in each round.")]),
    );
    this.drawStairs(state.levels);
  }

  drawStairs(levels) {
    const { width, left, top, bottom } = STAIRS;
    const tread = (width - 2 * left) / Math.max(1, this.allLevels.length);
    const y = ({ value }) => bottom - ((bottom - top) * value) / (this.allLevels[0].value || 1);
    const outline = levels.map((level, round) => `V${y(level)}H${left + (round + 1) * tread}`).join("");
    const labelled = (round) =>
      round === levels.length - 1 || (tread > 28 && levels[round].text !== levels[round + 1].text);
    const label = (level, round) =>
      svg(
        "text",
        {
          x: Math.min(width - 22, left + (round + 0.5) * tread + (tread > 28 ? 0 : 20)),
          y: y(level) - 5,
          class: "value",
        },
        level.text,
      );
    this.stairs.replaceChildren(
      svg("path", { d: `M${left} ${bottom}${outline}V${bottom}`, class: "treads" }),
      svg("path", { d: `M${left} ${bottom}H${width - left}`, class: "axis" }),
      svg("text", { x: width / 2, y: bottom + 14 }, levels.length ? `round ${levels.length}` : ""),
      ...levels.flatMap((level, round) => (labelled(round) ? [label(level, round)] : [])),
    );
  }
}
