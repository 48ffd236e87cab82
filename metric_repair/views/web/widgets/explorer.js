// A figure whose vertices can be chosen too. It has no list of its own edges, as the page searches the whole graph.

import { el } from "../dom.js";
import Figure from "./figure.js";

export default class Explorer extends Figure {
  constructor(emit) {
    super(emit);
    this.handlers.click = ({ edge, vertex }) => {
      if (vertex) emit({ vertex: vertex.id });
      else if (edge) emit({ edge: edge.id });
    };
    this.next = el("button", { class: "next-cycle", title: "Show another cycle", onclick: () => emit({ next: true }) });
  }

  /** A figure's data, and `next`: the words on a button that asks for another cycle. */
  update(data, colours) {
    const focused = this.next.matches(":focus");
    super.update(data, colours);
    this.edgeMenu.hidden = true;
    this.next.textContent = data.next;
    if (data.next) this.caption.append(this.next);
    if (focused) this.next.focus();
  }
}
