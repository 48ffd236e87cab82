// A graph beside its hitting-set matrix. A row picks its edge, and a column shows its cycle.

import { el, say } from "../dom.js";
import { IncidencePanel } from "../playing/incidence.js";
import Figure from "./figure.js";

export default class Hitting {
  constructor(emit) {
    this.figure = new Figure(emit);
    this.root = el("div", { class: "hitting" }, this.figure.root);
  }

  destroy() {
    this.figure.destroy();
  }

  update(data, colours) {
    Object.assign(this, { data, shown: null });
    this.figure.update(data, colours);
    const identity = JSON.stringify([data.matrix, data.scene.layout]);
    if (identity !== this.identity) {
      this.identity = identity; // The same matrix stays, so that the keyboard's focus survives a choice.
      this.panel?.root.remove();
      const actions = { onRow: data.pickable && ((edge) => this.figure.pick(edge)), onColumn: (c) => this.toggle(c) };
      this.panel = new IncidencePanel(data.matrix, this.figure, actions);
      this.root.append(this.panel.root);
    }
    this.panel.show(data.state);
  }

  toggle(cycle) {
    const { look, state, caption } = this.data;
    this.shown = cycle === this.shown ? null : cycle;
    const marks = { ...look.marks, heavy: [cycle.heavy], light: cycle.light };
    this.figure.draw(this.shown ? { ...look, marks } : look);
    say(this.figure.caption, this.shown ? cycle.text : caption);
    this.panel.show(this.shown ? { ...state, focus: [this.panel.matrix.columns.indexOf(cycle)] } : state);
  }
}
