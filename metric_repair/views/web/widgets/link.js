// "Copy link". The address is finished in the browser, which alone knows the host and the current step.

import { el } from "../dom.js";

export default class LinkButton {
  extraParameters = () => ({}); // Asked at the moment of the click.

  constructor() {
    this.button = el("button", { class: "outlined", onclick: () => this.copy() }, "Copy link");
    this.field = el("input", {
      readonly: true,
      hidden: true,
      "aria-label": "Link to copy",
      onblur: () => (this.field.hidden = true),
    });
    this.root = el("span", { class: "link" }, this.field, this.button);
  }

  update({ link }) {
    this.parameters = link;
    this.root.hidden = !link;
  }

  async copy() {
    const address = new URL(location.pathname, location.href);
    address.search = new URLSearchParams({ ...this.parameters, ...this.extraParameters() });
    this.field.value = address.href;
    try {
      await navigator.clipboard.writeText(address.href);
      this.button.textContent = "Copied ✓";
      setTimeout(() => (this.button.textContent = "Copy link"), 1500);
    } catch {
      // Browsers keep the clipboard from pages that are served over plain HTTP, as in a classroom.
      this.field.hidden = false;
      this.field.focus();
      this.field.select();
    }
  }
}
