// Full screen for a page that has several pictures and controls of its own. The page's style sheet does the rest.

import { el, icon } from "../dom.js";

export default class Projector {
  constructor() {
    const about = { title: "Full screen (F)", "aria-label": "Projector mode", hidden: !document.fullscreenEnabled };
    this.root = el("button", { ...about, class: "outlined", onclick: toggle }, icon("screen"));
    this.listening = new AbortController();
    document.addEventListener("keydown", onKey, { signal: this.listening.signal });
  }

  destroy() {
    this.listening.abort();
  }

  update() {}
}

function toggle() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen?.();
}

function onKey(event) {
  const typing = event.composedPath()[0].matches?.("textarea, input:not([type=checkbox], [type=radio], [type=range])");
  if (event.key?.toLowerCase() === "f" && !typing && !(event.ctrlKey || event.metaKey || event.altKey)) toggle();
}
