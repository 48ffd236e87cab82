// A widget in a frame of its own, inside a notebook: it takes the notebook's theme, and gives the frame its height.

import { mount } from "./mount.js";
import { isDark } from "./theme.js";

const THEME_MILLISECONDS = 700; // Notebooks have no common event for a change of theme.

export function embed(parent, data) {
  const frame = window.frameElement; // Null if a sandbox keeps the notebook from us.
  let shown = null;
  const draw = () => {
    // The frame inherits the notebook's text colour, which is light in a dark theme.
    const ink = frame?.ownerDocument.defaultView.getComputedStyle(frame).color;
    const dark = ink ? !isDark(ink) : matchMedia("(prefers-color-scheme: dark)").matches;
    if (dark === shown) return;
    shown = dark;
    mount(parent, { ...data, dark });
    const { style } = parent.querySelector(".stage");
    Object.assign(document.documentElement.style, {
      background: style.getPropertyValue("--background"),
      colorScheme: style.colorScheme,
    });
  };
  parent.className = "embedded";
  draw();
  setInterval(draw, THEME_MILLISECONDS);
  if (!frame) return;
  document.documentElement.style.overflow = "hidden";
  const fit = () => {
    if (parent.offsetHeight && !document.fullscreenElement) frame.style.height = `${parent.offsetHeight}px`;
  };
  new ResizeObserver(fit).observe(parent);
}
