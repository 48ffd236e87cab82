// The player, for a proof: the general argument stands where the pseudocode does, and appears line by line.

import { el, say } from "../dom.js";
import { IncidencePanel } from "../playing/incidence.js";
import { showProse, withPowers } from "../prose.js";
import Player from "./player.js";

export default class Proof extends Player {
  constructor(emit) {
    super(emit);
    this.root.classList.add("proof");
    this.options = el("div", { class: "proof-options" });
    this.notice.before(this.options);
    this.departure = el("p", { class: "proof-departure" });
    this.code.after(this.departure);
    this.transport.predict.checked = true;
  }

  load(trace) {
    super.load(trace);
    trace.argument.forEach((html, place) => showProse(this.code.children[place].firstChild, html));
    if (trace.matrix) this.pictures.append((this.panel = new IncidencePanel(trace.matrix, this.figure)).root);
  }

  ask(position) {
    super.ask(position);
    const { prompt, options } = this.trace.steps[position].question;
    if (!options) return;
    const choose = (objection) => {
      if (!objection) this.goTo(position);
      this.feedback.replaceChildren(...withPowers(objection ? `No. ${objection}` : "Right!"));
      Object.assign(this.feedback, { hidden: false, className: objection ? "wrong" : "right" });
    };
    this.text.textContent = prompt;
    this.figure.setPick(null);
    const button = ([text, objection]) =>
      el("button", { class: "outlined", onclick: () => choose(objection) }, el("span", {}, withPowers(text)));
    this.options.replaceChildren(...options.map(button));
  }

  goTo(position) {
    super.goTo(position);
    this.options.replaceChildren();
    const { source, text } = this.trace.steps[this.position];
    this.text.replaceChildren(...withPowers(text));
    if (source) this.companion.draw(source);
  }

  showState(step, state) {
    // A line that is still to come would give the answer away.
    const reached = new Set(this.trace.steps.slice(0, this.position + 1).map(({ line }) => line));
    [...this.code.children].forEach((line, place) => (line.inert = !this.atEnd && !reached.has(place)));
    say(this.departure, this.atEnd && this.trace.departure && `How this departs from the paper. ${this.trace.departure}`);
    super.showState(step, state);
  }
}
