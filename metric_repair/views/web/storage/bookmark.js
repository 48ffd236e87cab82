// The step that the player was on. Stepping never calls the server, so the browser keeps it by itself.

import { jot, jotted } from "./jottings.js";

const STORAGES = ["sessionStorage", "localStorage"]; // This tab's own step comes before that of the latest tab.
let latest = null;

export function placeBookmark(trace, position) {
  latest = { trace: trace.id, position };
  for (const storage of STORAGES) jot(storage, "step", latest);
}

export function bookmarkIn(trace) {
  const mark = latest ?? STORAGES.map((storage) => jotted(storage, "step")).find(Boolean);
  return mark?.trace === trace.id && Number.isInteger(mark.position) ? mark.position : trace.start;
}
