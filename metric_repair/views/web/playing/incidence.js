// The edges against the broken cycles. A cover is a choice of rows with a mark in every column.

import { el } from "../dom.js";

export class IncidencePanel {
  /** `onRow` gets an edge, and `onColumn` a cycle. Without them the matrix is only to be looked at. */
  constructor(matrix, figure, { onRow, onColumn } = {}) {
    this.matrix = matrix;
    const head = (action, value, text, title) =>
      el("th", { title }, action ? el("button", { onclick: () => action(value), "aria-label": title }, text) : text);
    const mark = (edge, { heavy, light }) =>
      el("td", {}, edge === heavy ? el("i", { class: "is-heavy" }, "■") : light.includes(edge) && el("i", {}, "●"));
    const row = (edge) =>
      el(
        "tr",
        {},
        head(onRow, edge, figure.edgeName(edge)),
        matrix.columns.map((cycle) => mark(edge, cycle)),
        el("td", { class: "incidence-count" }),
      );
    const deficits = matrix.columns.map((cycle) => head(onColumn, cycle, cycle.deficit, cycle.text));
    this.header = el("tr", {}, el("th", {}, "Deficit"), deficits, el("th"));
    this.rows = matrix.rows.map(row);
    const wide = matrix.columns.some(({ deficit }) => deficit.length > 2);
    const table = el("table", { class: wide && "incidence-wide" }, this.header, this.rows);
    this.root = el(
      "section",
      { class: "card incidence" },
      el("h3", {}, "Edges against broken cycles"),
      el("div", { class: "scrolls" }, table),
      el("small", {}, `■ heavy, ● light. A covered column fades. ${matrix.notice}`),
    );
  }

  show({ support, focus, counts }) {
    const { rows, columns, lightOnly } = this.matrix;
    const taken = new Set(support);
    rows.forEach((edge, place) => {
      this.rows[place].classList.toggle("taken", taken.has(edge));
      this.rows[place].lastChild.textContent = counts?.[edge] ?? "";
    });
    columns.forEach(({ heavy, light }, place) => {
      const covered = light.some((edge) => taken.has(edge)) || (!lightOnly && taken.has(heavy));
      for (const { children } of [this.header, ...this.rows]) {
        children[place + 1].classList.toggle("covered", covered);
        children[place + 1].classList.toggle("in-focus", focus.includes(place));
      }
    });
  }

  draw(step, state) {
    this.show({ support: state.support, focus: step.focus, counts: step.labels });
  }
}
