// Lessons, proofs and runs in a row. The arrow keys step through each, and on to the next.

import { clamp, el, iconButton } from "../dom.js";
import { showProse } from "../prose.js";
import Figure from "./figure.js";
import Hitting from "./hitting.js";
import Player from "./player.js";
import Proof from "./proof.js";

class Outline {
  root = el("div", { class: "lecture-outline card scrolls" });

  update({ title, names, open }) {
    const row = (name, place) => el("li", {}, el("button", { onclick: () => open(place + 1) }, name));
    const keys = "→ and ← step through the whole lecture. ↓ and ↑ skip a part. F is full screen.";
    this.root.replaceChildren(el("h2", {}, title), el("ol", {}, names.map(row)), el("small", {}, keys));
  }
}

class Reading {
  constructor(emit) {
    this.emit = emit;
    this.words = el("div", { class: "lecture-words scrolls" });
    this.root = el("div", { class: "lecture-reading" }, this.words);
  }

  destroy() {
    this.figure.destroy();
  }

  update({ html, figure, key }, colours) {
    showProse(this.words, html);
    this.figure = new (figure.matrix ? Hitting : Figure)(this.emit);
    this.root.append(this.figure.root);
    this.figure.update({ ...figure, key }, colours);
  }
}

const VIEWS = { outline: Outline, reading: Reading, player: Player, proof: Proof };
const DIRECTIONS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

export default class Lecture {
  constructor() {
    this.list = el("select", { "aria-label": "Part", onchange: () => this.open(this.list.selectedIndex) });
    this.earlier = iconButton("back", "Previous part", () => this.open(this.place - 1));
    this.later = iconButton("forward", "Next part", () => this.open(this.place + 1));
    const screen = iconButton("screen", "Full screen", () => this.toggleFullScreen());
    screen.hidden = !document.fullscreenEnabled;
    this.body = el("div", { class: "lecture-body" });
    const bar = el("div", { class: "lecture-bar" }, this.earlier, this.list, this.later, screen);
    this.root = el("div", { class: "lecture" }, bar, this.body);
    this.listening = new AbortController();
    // On the window, so as to hear a key before the player does.
    addEventListener("keydown", (event) => this.onKey(event), { capture: true, signal: this.listening.signal });
  }

  destroy() {
    this.listening.abort();
    this.view?.destroy?.();
  }

  update({ title, slides, key, wheelZooms }, colours) {
    const names = slides.map(({ name }) => name);
    const outline = { name: title, data: { kind: "outline", title, names, open: (place) => this.open(place) } };
    const same = JSON.stringify(names) === JSON.stringify(this.names);
    Object.assign(this, { names, slides: [outline, ...slides], options: { key, wheelZooms }, colours });
    this.list.replaceChildren(...this.slides.map(({ name }) => el("option", {}, name)));
    this.open(same ? this.place : 0);
  }

  open(place) {
    this.place = this.list.selectedIndex = clamp(place, 0, this.names.length);
    this.list.blur(); // Or it would keep the arrow keys.
    this.earlier.ariaDisabled = this.place === 0;
    this.later.ariaDisabled = this.place === this.names.length;
    const { data } = this.slides[this.place];
    this.view?.destroy?.();
    this.view = new VIEWS[data.kind](() => {});
    this.body.replaceChildren(this.view.root);
    this.view.update({ ...data, ...this.options }, this.colours);
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.root.closest(".stage").requestFullscreen?.();
  }

  onKey(event) {
    const inField = event.composedPath()[0].matches?.("textarea, select, input:not([type=range], [type=checkbox])");
    if (event.ctrlKey || event.metaKey || event.altKey || inField || !this.root.isConnected) return;
    const { view } = this;
    const direction = DIRECTIONS[event.key];
    const skip = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isOver = !view.trace || (!view.quiz.asking && (direction > 0 ? view.atEnd : view.position === 0));
    const move = skip ?? (isOver ? direction : undefined);
    if (event.key.toLowerCase() === "f") this.toggleFullScreen();
    else if (!move) return;
    else if (this.slides[this.place + move]) {
      this.open(this.place + move);
      if (direction < 0) this.view.goTo?.(Infinity);
    }
    event.preventDefault();
    event.stopPropagation();
  }
}
