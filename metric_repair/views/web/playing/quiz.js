// "Predict the next step": the player stops before a choice, and any edge that ties for it is right.

export class Quiz {
  constructor() {
    this.results = new Map(); // Step position -> whether the first answer was right.
    this.asking = null;
  }

  ask(position, question) {
    this.asking = { position, ...question };
  }

  /** Returns whether the edge is right, and what to tell the user. */
  answer(edge, name, step) {
    const { position, answers } = this.asking;
    const right = answers.includes(edge);
    if (!this.results.has(position)) this.results.set(position, right);
    if (!right) return { right, text: `Not ${name}. Try another, or go forward to see the answer.` };
    const taken = [step.chosen, step.added, step.heavy].find((edges) =>
      edges?.some((other) => answers.includes(other)),
    ) ?? [edge];
    const score = [...this.results.values()].filter(Boolean).length;
    const tie = taken.includes(edge) ? "" : ` ${name} is as valid as the edge taken here.`;
    return { right, text: `Right!${tie} ${score} of ${this.results.size} at the first try.` };
  }
}
