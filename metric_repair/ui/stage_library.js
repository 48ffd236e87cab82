// Runs once, after the script of views/bundle.py, which defines `mount`.

globalThis.metricRepairMount = mount;
dispatchEvent(new Event("metric-repair-ready"));

// Plotly takes every finger for a drag. Without its touches the page scrolls, and a tap still arrives as a click.
addEventListener("touchstart", (event) => event.target.closest(".js-plotly-plot") && event.stopPropagation(), true);

export default () => {};
