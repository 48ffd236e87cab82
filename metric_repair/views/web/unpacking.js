// A notebook holds the code once for each picture, so it travels compressed.

/** The value in gzipped JSON that is written as Base64. */
export function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
