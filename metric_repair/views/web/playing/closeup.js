// A few rows and columns of a matrix that is too large for numbers: those of the entries in question.

import { el } from "../dom.js";

const SIZE = 4;

export function closeUp(figure, step, state, roleOf) {
  const { scene, edgeOf, labelOf } = figure;
  const subject = [step.chosen, step.heavy, step.light, step.candidates, [...state.support].slice(-1)];
  const ends = subject.flatMap((edges) => edges ?? []).flatMap((id) => [edgeOf.get(id).u, edgeOf.get(id).v]);
  const wanted = new Set([...(step.vertices ?? []), ...ends, ...labelOf.keys()]);
  const vertices = [...wanted].slice(0, SIZE).sort((a, b) => a - b);
  const among = scene.edges.filter(({ u, v }) => vertices.includes(u) && vertices.includes(v));
  const cell = (row, column) => {
    const edge = among.find(({ u, v }) => (u === row && v === column) || (!scene.directed && u === column && v === row));
    const role = edge && roleOf.get(edge.id);
    const text = edge ? (state.weights[edge.id] ?? edge.weight) : row === column ? "0" : "";
    return el("td", { style: role && `--role: var(--${role})`, title: edge && figure.describe(edge) }, text);
  };
  const head = (vertex) => el("th", { title: labelOf.get(vertex) }, labelOf.get(vertex));
  return [
    el("tr", {}, el("th"), vertices.map(head)),
    ...vertices.map((row) => el("tr", {}, head(row), vertices.map((column) => cell(row, column)))),
  ];
}
