// Hands the browser its modules without a server, so that the app and an exported file load them alike.

/** `modules` lists [name, source], each after those that it imports as "module:name". Resolves to the last one. */
export async function load(modules) {
  const addresses = new Map();
  for (const [name, source] of modules) {
    const linked = source.replace(/"module:([\w./-]+)"/g, (_, imported) => `"${addresses.get(imported)}"`);
    const blob = new Blob([linked, `\n//# sourceURL=${name}`], { type: "text/javascript" });
    addresses.set(name, URL.createObjectURL(blob));
  }
  return import([...addresses.values()].at(-1));
}
