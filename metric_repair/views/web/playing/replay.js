// The state after any step, from the changes that the steps carry. Replaying from the start each time is cheap
// (traces are capped), and leaves nothing that stepping back could forget to undo.

export function stateAt(steps, position) {
  const state = {
    support: new Set(),
    removed: new Set(),
    hidden: new Set(),
    weights: {},
    facts: {},
    log: [],
    levels: [],
    nodes: new Map(),
    node: null,
    bars: [],
  };
  for (const [index, step] of steps.entries()) {
    if (index > position) {
      step.revealed?.forEach((edge) => state.hidden.add(edge));
      continue;
    }
    step.dropped?.forEach((edge) => state.support.delete(edge));
    step.added?.forEach((edge) => state.support.add(edge));
    step.removed?.forEach((edge) => state.removed.add(edge));
    Object.assign(state.weights, step.weights);
    Object.assign(state.facts, step.facts);
    if (step.logged) state.log.push(step.logged);
    if (step.level) state.levels.push(step.level);
    if (step.node) state.nodes.set((state.node = step.node.id), step.node.state);
    if (step.bars || step.begins_iteration) state.bars = step.bars ?? [];
  }
  if (position === steps.length - 1) state.removed.clear(); // The result is the whole graph again.
  return state;
}

export function lookAt(step, state, edgeOf) {
  const changed = Object.entries(state.weights).filter(([edge, weight]) => weight !== edgeOf.get(Number(edge))?.weight);
  return {
    marks: {
      support: [...state.support].reverse(), // Newest first, in case not all can be drawn.
      removed: [...state.removed].reverse(),
      candidate: step.candidates,
      light: step.light,
      heavy: step.heavy,
      chosen: step.chosen,
    },
    texts: Object.fromEntries(
      changed.map(([edge, weight]) => [edge, `${edgeOf.get(Number(edge))?.weight} → ${weight}`]),
    ),
    badges: step.labels ?? Object.fromEntries((step.bars ?? []).map((bar) => [bar.edge, bar.text])),
    vertices: step.vertices,
    hidden: state.hidden,
  };
}
