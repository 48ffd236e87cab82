// A sortable list whose rows can be chosen by mouse or keyboard.

import { el, say, scrollWithin } from "../dom.js";

export default class Table {
  constructor(emit) {
    this.emit = emit;
    this.head = el("tr");
    this.body = el("tbody", { onkeydown: (event) => this.onKey(event) });
    this.box = el("div", { class: "scrolls" }, el("table", { role: "grid" }, el("thead", {}, this.head), this.body));
    this.footer = el("small");
    this.root = el("div", { class: "table card" }, this.box, this.footer);
  }

  /** Data: {columns, rows: [{id, cells, hint}], selected, footer}. A cell is a text, or [text, number]. */
  update(data) {
    const content = JSON.stringify([data.columns, data.rows]);
    this.data = data;
    say(this.footer, data.footer);
    if (content !== this.content) {
      if (!this.content?.startsWith(`[${JSON.stringify(data.columns)}`)) this.order = null;
      this.content = content;
      this.render();
    }
    this.mark(data.selected);
  }

  render() {
    const { columns, rows } = this.data;
    const numeric = (column) => (Array.isArray(rows[0]?.cells[column]) ? "number" : null);
    const heading = (name, column) => {
      const sorted = this.order?.column === column && (this.order.sign > 0 ? "ascending" : "descending");
      return el(
        "th",
        { class: numeric(column), "aria-sort": sorted },
        el("button", { onclick: () => this.sortBy(column) }, name),
      );
    };
    const line = ({ id, cells, hint }) =>
      el(
        "tr",
        { "data-id": id, title: hint, onclick: () => this.choose(id) },
        cells.map((cell, column) => el("td", { class: numeric(column) }, numeric(column) ? cell[0] : cell)),
      );
    this.head.replaceChildren(...columns.map(heading));
    this.body.replaceChildren(...(this.order ? rows.toSorted((a, b) => this.compare(a, b)) : rows).map(line));
  }

  compare(first, second) {
    const [a, b] = [first.cells[this.order.column], second.cells[this.order.column]];
    return this.order.sign * (Array.isArray(a) ? a[1] - b[1] : a.localeCompare(b, undefined, { numeric: true }));
  }

  sortBy(column) {
    this.order = { column, sign: this.order?.column === column ? -this.order.sign : 1 };
    this.render();
    this.mark(this.selected);
    this.box.scrollTop = 0;
    this.head.children[column].firstChild.focus();
  }

  mark(selected) {
    const rows = [...this.body.children];
    const current = rows.find((row) => row.dataset.id === String(selected));
    for (const row of rows)
      Object.assign(row, { ariaSelected: row === current, tabIndex: row === (current ?? rows[0]) ? 0 : -1 });
    if (current && selected !== this.selected) scrollWithin(this.box, current, 34);
    this.selected = selected;
  }

  choose(id) {
    this.mark(id);
    this.emit({ row: id });
  }

  onKey(event) {
    const row = {
      ArrowDown: event.target.nextSibling,
      ArrowUp: event.target.previousSibling,
      Enter: event.target,
      " ": event.target,
    }[event.key];
    if (!row) return;
    event.preventDefault();
    row.focus();
    row.click();
  }
}
