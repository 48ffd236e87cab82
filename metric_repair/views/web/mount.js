// The one entry point, for the app's component, an exported file and a notebook.

import STYLES from "styles";
import * as widgets from "widgets";
import { el } from "./dom.js";
import { applyTheme } from "./theme.js";

/** Draws `data` in `parent`, reusing what is there so that zoom and position survive. Returns the clean-up. */
export function mount(parent, data, emit = () => {}) {
  let stage = parent.querySelector(".stage");
  if (!stage) {
    stage = el("div", { class: "stage" });
    parent.append(el("style", {}, STYLES), stage);
  }
  const unmount = () => {
    stage.view?.destroy?.();
    stage.view = null;
  };
  stage.emit = emit;
  const Widget = widgets[data.kind];
  if (!(stage.view instanceof Widget)) {
    unmount();
    stage.view = new Widget((event) => stage.emit(event));
    stage.replaceChildren(stage.view.root);
  }
  stage.dataset.key = data.key;
  stage.style.height = data.height;
  stage.view.update(data, applyTheme(stage, data.dark));
  return unmount;
}
