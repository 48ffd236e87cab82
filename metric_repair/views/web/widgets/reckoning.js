// A lower bound as a written sum. Each tile is one piece of evidence, and choosing it draws it beside.

import { el } from "../dom.js";

export default class Reckoning {
  constructor(emit) {
    this.emit = emit;
    this.root = el("div", { class: "reckoning card scrolls" });
  }

  /** Data: {title, opening, cases: [{id, text, bound}], case, lines: [{changes, words, tiles}], total, closing}. */
  update(data) {
    const focused = this.root.querySelector(":focus")?.dataset.name;
    const button = (event, id, chosen, attributes, ...content) =>
      el(
        "button",
        { ...attributes, "data-name": `${event}-${id}`, "aria-pressed": String(chosen), onclick: () => this.emit({ [event]: id }) },
        ...content,
      );
    const choice = ({ id, text, bound }) =>
      button("case", id, id === data.case, { class: "outlined" }, el("span", {}, text), el("b", {}, `≥ ${bound}`));
    const tile = ({ id, text, chosen = false, about = "Further cycles", spelt }) => {
      const attributes = spelt ? { class: "spelt" } : { title: about, "aria-label": `${text}: ${about}` };
      return button("step", id, chosen, attributes, el("i", {}, text), spelt && about);
    };
    const line = ({ changes, words, tiles = [] }, sign) =>
      el(
        "div",
        { class: sign === "=" ? "reckoning-line total" : "reckoning-line" },
        el("b", {}, `${sign} ${changes}`),
        el("div", {}, words, el("div", { class: "reckoning-tiles" }, tiles.map(tile))),
      );
    this.root.replaceChildren(
      el("h2", {}, data.title),
      ...data.opening.map((text) => el("p", {}, text)),
      el("div", { class: "reckoning-cases", hidden: !data.cases.length }, data.cases.map(choice)),
      ...data.lines.map((each, place) => line(each, place ? "+" : "")),
      line(data.total, "="),
      ...data.closing.map((text) => el("small", {}, text)),
    );
    this.root.querySelector(`[data-name="${focused}"]`)?.focus({ preventScroll: true });
  }
}
