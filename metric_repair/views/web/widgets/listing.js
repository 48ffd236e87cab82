// A list of any length. The server searches and sorts all of it, and sends more rows as the reader nears the end.

import { el } from "../dom.js";
import Table from "./table.js";

const TYPING_PAUSE = 250;

export default class Listing extends Table {
  constructor(emit) {
    super(emit);
    this.search = el("input", {
      type: "search",
      "aria-label": "Search the graph",
      oninput: () => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => emit({ query: this.search.value }), TYPING_PAUSE);
      },
      onkeydown: (event) => {
        if (event.key !== "ArrowDown") return;
        event.preventDefault();
        this.body.firstChild?.focus();
      },
    });
    this.root.classList.add("paged");
    this.root.prepend(this.search);
    this.box.addEventListener("scroll", () => this.askForMore());
  }

  destroy() {
    clearTimeout(this.timer);
  }

  /** A table's data, and {query, stamp, placeholder, order, more}. A new stamp means that the server set the query. */
  update(data) {
    if (data.stamp !== this.data?.stamp) this.search.value = data.query;
    const moved = data.query !== this.data?.query || JSON.stringify(data.order) !== JSON.stringify(this.data?.order);
    const heading = this.head.querySelector(":focus")?.parentNode.cellIndex;
    if (moved) {
      Object.assign(this, { content: null, asked: 0, selected: data.selected }); // So the list opens at its top.
      this.box.scrollTop = 0;
    }
    this.search.placeholder = data.placeholder;
    super.update(data);
    this.head.children[heading]?.firstChild.focus();
  }

  render() {
    this.order = this.data.order;
    super.render();
    this.data.rows.forEach(({ tone }, row) => tone && this.body.children[row].classList.add(tone));
  }

  compare() {
    return 0;
  }

  sortBy(column) {
    this.emit({ sort: column });
  }

  askForMore() {
    const { scrollTop, scrollHeight, clientHeight } = this.box;
    if (!this.data.more || this.asked === this.data.rows.length || scrollHeight - scrollTop > 3 * clientHeight) return;
    this.asked = this.data.rows.length;
    this.emit({ more: this.asked });
  }
}
