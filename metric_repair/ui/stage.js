// Streamlit's side of every widget. The drawing code arrives apart, and announces itself: see stage_library.js.

export default async ({ parentElement, data, setTriggerValue }) => {
  if (!globalThis.metricRepairMount) await new Promise((done) => addEventListener("metric-repair-ready", done));
  // Streamlit keeps only the last value of a trigger, so each repeats the recent events, with their times.
  const send = (event) => {
    const now = performance.timeOrigin + performance.now();
    parentElement.sent = [...(parentElement.sent ?? []).filter(([time]) => time > now - 10000), [now, event]];
    setTriggerValue("events", parentElement.sent);
  };
  return globalThis.metricRepairMount(parentElement, JSON.parse(new TextDecoder().decode(data)), send);
};
