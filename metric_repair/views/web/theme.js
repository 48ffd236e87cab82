// The colours and strokes of palette.py, for the theme in use.

import PALETTE from "palette";

export const ROLES = PALETTE.roles;
export const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';

/** Give a stage its colours, and return them. */
export function applyTheme(root, dark = pageIsDark(root)) {
  const colours = PALETTE[dark ? "dark" : "light"];
  for (const [name, colour] of Object.entries(colours)) root.style.setProperty(`--${name}`, colour);
  root.style.colorScheme = dark ? "dark" : "light";
  return colours;
}

/** The page's theme inside the app, and the system's in an exported file. */
function pageIsDark(root) {
  const background = getComputedStyle(root).getPropertyValue("--st-background-color").trim();
  return background ? isDark(background) : matchMedia("(prefers-color-scheme: dark)").matches;
}

export function isDark(colour) {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = colour; // Reading it back gives #rrggbb or rgba(r, g, b, a), however the colour was spelt.
  const read = context.fillStyle;
  return (read.startsWith("#") ? parseInt(read.slice(3, 5), 16) : parseFloat(read.split(",")[1])) < 128;
}
