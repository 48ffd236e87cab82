// Small values that are needed at once, in sessionStorage (one tab) or localStorage (all). Either may be refused.

const PREFIX = "metric-repair-";

function attempt(action) {
  try {
    return action();
  } catch {
    return null; // The keeper tells the user, as its database is refused too.
  }
}

export const jotted = (storage, name) => attempt(() => JSON.parse(globalThis[storage].getItem(PREFIX + name)));

export const jot = (storage, name, value) =>
  attempt(() => globalThis[storage].setItem(PREFIX + name, JSON.stringify(value)));

export function eraseJottings() {
  for (const storage of ["sessionStorage", "localStorage"]) {
    const keys = attempt(() => Object.keys(globalThis[storage])) ?? [];
    keys.filter((key) => key.startsWith(PREFIX)).forEach((key) => globalThis[storage].removeItem(key));
  }
}
