// Editing on the canvas. Each edit goes to the server, which owns the graph and its history.

import { el, say } from "../dom.js";
import Figure from "./figure.js";
import { distanceBetween } from "../drawing/geometry.js";

const ADD_HINT = "Double-click empty space to add a vertex.";
const HINTS = {
  edge: `${ADD_HINT} Click two vertices to join them, or an edge to change it. Drag to move.`,
  arc: `${ADD_HINT} Click two vertices for an arc from the first to the second, or an arc to change it. Drag to move.`,
};

export default class Editor {
  constructor(emit) {
    this.emit = (edit) => emit({ ...edit, version: this.data.version });
    this.figure = new Figure(emit);
    Object.assign(this.figure.handlers, {
      click: (hit) => this.onClick(hit),
      doubleClick: ({ vertex, at }) => vertex || this.send({ action: "add-vertex", ...at }),
      moved: (vertex, at) => this.emit({ action: "move-vertex", vertex: vertex.id, ...at }),
    });
    this.figure.pickVertex = (vertex) => this.choose({ vertex });
    const button = (text, onclick) => el("button", { type: "button", class: "outlined", onclick }, text);
    this.hint = el("span");
    this.field = el("input", { size: 8 });
    this.apply = el("button", { class: "primary" });
    this.remove = button("Delete", () => this.send(this.deletion));
    this.form = el("form", { onsubmit: (event) => this.submit(event) }, this.field, this.apply, this.remove);
    this.history = {
      undo: button("Undo", () => this.send({ action: "undo" })),
      redo: button("Redo", () => this.send({ action: "redo" })),
    };
    const addVertex = button("Add vertex", () => this.send({ action: "add-vertex", ...this.freeSpot() }));
    const bar = el(
      "div",
      { class: "edit-bar card" },
      this.hint,
      this.form,
      addVertex,
      this.history.undo,
      this.history.redo,
    );
    this.root = el(
      "div",
      { class: "editor", tabindex: -1, onkeydown: (event) => this.onKey(event) },
      bar,
      this.figure.root,
    );
  }

  destroy() {
    this.figure.destroy();
  }

  update(data, colours) {
    const changed = data.version !== this.data?.version;
    this.data = data;
    this.figure.configure(data, colours);
    this.figure.setPick((id) => this.selectEdge(this.figure.edgeOf.get(id)));
    say(this.figure.caption, data.caption);
    // A truly disabled button would drop the focus, and the keyboard shortcuts with it.
    this.history.undo.ariaDisabled = !data.canUndo;
    this.history.redo.ariaDisabled = !data.canRedo;
    if (changed) this.clear();
    else this.draw();
  }

  draw() {
    const { look } = this.data;
    this.figure.draw({
      ...look,
      marks: { ...look.marks, chosen: this.selection.edges },
      vertices: this.selection.vertices ?? look.vertices,
    });
  }

  clear() {
    this.select({}, HINTS[this.figure.edgeNoun]);
  }

  /** A selection may offer a field (its label, value, button and the edit that it makes) and a deletion. */
  select(selection, hint, field, deletion) {
    Object.assign(this, { selection, edit: field?.edit, deletion });
    this.hint.textContent = hint;
    this.form.hidden = !field && !deletion;
    this.field.hidden = this.apply.hidden = !field;
    this.remove.hidden = !deletion;
    if (field) {
      Object.assign(this.field, { value: field.value, ariaLabel: field.label });
      this.apply.textContent = field.button;
    }
    this.draw();
  }

  onClick(hit) {
    this.root.focus({ preventScroll: true });
    this.choose(hit);
  }

  choose({ vertex, edge }) {
    const [first, second] = this.selection.vertices ?? [];
    if (edge) this.selectEdge(edge);
    else if (!vertex || vertex.id === first) this.clear();
    else if (first === undefined || second !== undefined) this.selectVertex(vertex);
    else this.join(first, vertex.id);
  }

  selectVertex({ id, label }) {
    const field = {
      label: "Name",
      value: label,
      button: "Rename",
      edit: (name) => ({ action: "rename-vertex", vertex: id, name }),
    };
    const hint = `Click another vertex ${this.data.scene.directed ? "for an arc from" : "to join it to"} ${label}.`;
    this.select({ vertices: [id] }, hint, field, { action: "delete-vertex", vertex: id });
  }

  selectEdge({ id, u, v, weight }) {
    const [name, deletion] = [this.figure.edgeName(id), { action: "delete-edge", edge: id }];
    if (this.data.weighted) this.askWeight({ edges: [id] }, `Weight of ${name}`, u, v, weight, deletion);
    else this.select({ edges: [id] }, `The ${this.figure.edgeNoun} ${name}`, null, deletion);
  }

  join(u, v) {
    const { edges, directed } = this.data.scene;
    const runs = (edge, from, to) => edge.u === from && edge.v === to;
    const existing = edges.find((edge) => runs(edge, u, v) || (!directed && runs(edge, v, u)));
    if (existing) return this.selectEdge(existing);
    if (!this.data.weighted) return this.send({ action: "set-edge", u, v, weight: "1" });
    const hint = `Weight of the new ${this.figure.edgeNoun} ${this.figure.pairName(u, v)}`;
    this.askWeight({ vertices: [u, v] }, hint, u, v, "1");
  }

  askWeight(selection, hint, u, v, value, deletion) {
    this.select(
      selection,
      hint,
      { label: "Weight", value, button: "Set", edit: (weight) => ({ action: "set-edge", u, v, weight }) },
      deletion,
    );
    // The browser moves the focus once more when the click ends.
    setTimeout(() => (this.field.focus({ preventScroll: true }), this.field.select()));
  }

  submit(event) {
    event.preventDefault();
    this.send(this.edit(this.field.value));
  }

  send(edit) {
    if (this.form.matches(":focus-within")) this.root.focus({ preventScroll: true }); // The form is about to go.
    this.clear();
    this.emit(edit);
  }

  /** The point of the view that is farthest from every vertex. */
  freeSpot() {
    const { canvas } = this.figure;
    const taken = canvas.shapes().vertices.map(({ at }) => at);
    const fractions = [0.5, 0.32, 0.68, 0.15, 0.85];
    const spots = fractions.flatMap((across) =>
      fractions.map((down) => ({ x: across * canvas.width, y: down * canvas.height })),
    );
    const room = (spot) => Math.min(1e6, ...taken.map((at) => distanceBetween(at, spot)));
    return canvas.hit(spots.reduce((best, spot) => (room(spot) > room(best) ? spot : best))).at;
  }

  onKey(event) {
    const key = event.key.toLowerCase();
    if (key === "escape") return this.clear();
    if (event.target.matches("input")) return;
    if ((key === "delete" || key === "backspace") && this.deletion) this.send(this.deletion);
    else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
      event.preventDefault();
      this.send({ action: key === "y" || event.shiftKey ? "redo" : "undo" });
    }
  }
}
