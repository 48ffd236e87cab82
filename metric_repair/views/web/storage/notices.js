// Messages about the stored work and the connection. They belong to no page, and must show without a server.

import { el } from "../dom.js";

const STYLES = `
.work-notices { position: fixed; z-index: 1000100; inset: auto 0 1rem; margin: auto; display: grid; gap: 0.4rem;
  width: fit-content; max-width: min(46rem, 100vw - 1.2rem); }
.work-notices > div { display: flex; align-items: center; gap: 1rem; padding: 0.6rem 1rem; border-radius: 0.5rem;
  background: #fff4d6; color: #1d2430; border: 1px solid #d99a00; box-shadow: 0 2px 12px #0005; overflow-wrap: anywhere; }
.work-notices button { flex: none; margin-left: auto; padding: 0.25rem 0.8rem; border: 1px solid #1d243066;
  border-radius: 0.4rem; background: none; color: inherit; font: inherit; cursor: pointer; }
[data-connection="recovering"] [data-testid="stMain"] { opacity: 0.15; }`;

const CONNECTION = {
  lost: "The connection to the server is lost. This tab goes on with your work when it is back.",
  recovering: "Connected again. Opening your work…",
};

const box = el("div", { class: "work-notices", role: "status" });
const dismissed = new Set();
let texts = [];
document.body.append(el("style", {}, STYLES), box);

function draw() {
  const dismiss = (text) => (dismissed.add(text), draw());
  const connection = CONNECTION[document.documentElement.dataset.connection];
  box.replaceChildren(
    ...texts
      .filter((text) => !dismissed.has(text))
      .map((text) => el("div", {}, text, el("button", { onclick: () => dismiss(text) }, "OK"))),
    ...(connection ? [el("div", {}, connection)] : []),
  );
}

export function showNotices(current) {
  if (String(current) === String(texts)) return;
  texts = current;
  draw();
}

/** "lost", "recovering", or nothing if all is well. */
export function showConnection(state) {
  const { dataset } = document.documentElement;
  if (state === dataset.connection) return;
  if (state) dataset.connection = state;
  else delete dataset.connection;
  draw();
}
