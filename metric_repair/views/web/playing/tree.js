// FPT's search trees, one below the other. A node sits level with its first child, so nothing moves as they grow.

import { el, scrollWithin } from "../dom.js";

const ROW = 1.75; // em
const LONGEST_LABEL = 9;
const MARKS = { open: "", rejected: " ✗", accepted: " ✓" };

const abbreviated = (label) =>
  label.length > LONGEST_LABEL
    ? label
        .split("–")
        .map((end) => end.slice(0, 3))
        .join("–")
        .slice(0, LONGEST_LABEL)
    : label;

export class TreePanel {
  constructor({ steps }, figure, jump) {
    this.nodes = new Map();
    let row = -1;
    for (const [position, { node }] of steps.entries()) {
      if (!node || this.nodes.has(node.id)) continue;
      const parent = this.nodes.get(node.parent);
      if (!parent || parent.hasChild) row += parent || row < 0 ? 1 : 1.4;
      if (parent) parent.hasChild = true;
      this.nodes.set(node.id, { ...node, position, row, parent, depth: parent ? parent.depth + 1 : 0 });
    }
    const nodes = [...this.nodes.values()];
    const column = 2.6 + 0.5 * Math.max(...nodes.map((node) => abbreviated(node.label).length));
    const deepest = Math.max(...nodes.map((node) => node.depth));
    const roomy = row < 13 && column * (deepest + 1) < 21;
    for (const node of nodes) {
      const [left, top] = [node.depth * column, node.row * ROW];
      node.button = el("button", {
        title: node.label,
        style: `left:${left}em;top:${top}em;width:${column - 0.9}em`,
        onclick: () => jump(node.position),
      });
      const rise = (node.row - (node.parent?.row ?? 0)) * ROW;
      const reach = rise ? 0.45 : 0.9;
      const branch =
        node.parent &&
        el("i", { style: `left:${left - reach}em;top:${top + 0.7 - rise}em;width:${reach}em;height:${rise}em` });
      node.element = el("div", { hidden: true }, branch, node.button);
    }
    this.box = el(
      "div",
      { class: `tree scrolls ${roomy ? "roomy" : ""}` },
      nodes.map((node) => node.element),
    );
    const hint = el("small", {}, "✗ rejected, ✓ accepted. Click a node to go there.");
    this.root = el("section", { class: "card panel" }, el("h3", {}, "Search tree"), this.box, hint);
  }

  draw(step, state) {
    const current = this.nodes.get(state.node);
    const path = new Set();
    for (let node = current; node; node = node.parent) path.add(node);
    for (const node of this.nodes.values()) {
      const outcome = state.nodes.get(node.id);
      const looks = outcome && `${outcome} ${node === current ? "current" : ""} ${path.has(node) ? "on-path" : ""}`;
      if (looks === node.looks) continue;
      node.looks = looks;
      Object.assign(node.element, { hidden: !outcome, className: looks ?? "" });
      node.button.replaceChildren(el("span", {}, abbreviated(node.label)), MARKS[outcome] ?? "");
    }
    if (current) scrollWithin(this.box, current.button);
  }
}
