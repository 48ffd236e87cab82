// The colours and strokes of palette.py, for the theme in use.

import PALETTE from "palette";

export const ROLES = PALETTE.roles;
export const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';

/** The colours for a stage: those of the page's theme inside the app, the system's in an exported file. */
export function applyTheme(root) {
  const pageBackground = getComputedStyle(root).getPropertyValue("--st-background-color").trim();
  const dark = pageBackground ? isDark(pageBackground) : matchMedia("(prefers-color-scheme: dark)").matches;
  const colours = PALETTE[dark ? "dark" : "light"];
  for (const [name, colour] of Object.entries(colours)) root.style.setProperty(`--${name}`, colour);
  root.style.colorScheme = dark ? "dark" : "light";
  return colours;
}

function isDark(colour) {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = colour; // Reading it back gives #rrggbb, however the colour was spelt.
  return parseInt(context.fillStyle.slice(3, 5), 16) < 128;
}
