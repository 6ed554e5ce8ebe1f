// What stays as it was while a slider is held: the axes, and a ghost of the starting curves.
const GHOST = "rgba(128,136,146,0.6)";
const NOTICED_SHARE = 0.25; // of a curve, newly off the chart

const axisName = (trace, letter) => `${letter}axis${(trace[`${letter}axis`] ?? "").slice(1)}`;
const isOwnPoint = (trace) => trace.marker?.symbol === "diamond";
const isMainCurve = (trace) =>
  trace.name && (trace.type === "bar" || (trace.line?.dash === "solid" && trace.line.width));
const scaleOf = ({ title, type, ticktext }) =>
  JSON.stringify([title?.text, type, type === "log" ? null : ticktext]);
const placeOn = (axis, value) => (axis.type === "log" ? Math.log10(value) : value);

function ghostOf(trace) {
  const { x, y, xaxis, yaxis } = trace;
  const ghost = { x, y, xaxis, yaxis, meta: "ghost", showlegend: false, hoverinfo: "skip" };
  if (isOwnPoint(trace)) {
    return { ...ghost, mode: "markers", marker: { ...trace.marker, color: GHOST, line: {} } };
  }
  const line = { color: GHOST, width: Math.min(trace.line?.width ?? 2.5, 5) };
  if (trace.type === "bar") line.shape = "hvh";
  const piled = trace.stackgroup ? { stackgroup: "ghost", fill: "none" } : {};
  return { ...ghost, mode: "lines", line, ...piled };
}

/** A band that ran to the edge of the figure's own range runs to the edge of the held one. */
function stretchBands(layout, name, own, held) {
  const [letter, reference] = [name[0], name.replace("axis", "")];
  const atEdge = (value, end) => Math.abs(placeOn(own, value) - own.range[end]) < 1e-6;
  for (const band of layout.shapes ?? []) {
    if (band.type !== "rect" || band[`${letter}ref`] !== reference) continue;
    for (const end of [0, 1].filter((end) => atEdge(band[letter + end], end))) {
      const edge = own.type === "log" ? 10 ** held.range[end] : held.range[end];
      band[letter + end] = (end ? Math.max : Math.min)(edge, band[letter + (1 - end)]);
    }
  }
}

export class Still {
  /** From a plot as it is drawn now. */
  constructor(plot) {
    const shown = ([name, axis]) => /^[xy]axis/.test(name) && axis.visible !== false && axis.range;
    this.axes = structuredClone(Object.fromEntries(Object.entries(plot.layout).filter(shown)));
    const { l, r, t, b } = plot._fullLayout._size;
    this.margin = { l, r, t, b, autoexpand: false };
    const traces = this.named(plot.data);
    this.ghosts = traces.filter((trace) => isOwnPoint(trace) || isMainCurve(trace)).map(ghostOf);
    this.offAtStart = new Map(traces.map((trace) => [trace.name, this.shareOff(trace)]));
  }

  /** The traces that mean something on the held axes. */
  named(traces) {
    const onAxes = (trace) => this.axes[axisName(trace, "x")] && this.axes[axisName(trace, "y")];
    return traces.filter((trace) => onAxes(trace) && (trace.name || isOwnPoint(trace)));
  }

  hasLeft(trace) {
    const gone = this.shareOff(trace) - (this.offAtStart.get(trace.name) ?? 0);
    return gone === 1 || (isMainCurve(trace) && gone > NOTICED_SHARE);
  }

  shareOff(trace) {
    const off = (letter, index) => {
      const [axis, value] = [this.axes[axisName(trace, letter)], trace[letter][index]];
      const [low, high] = axis.range;
      const share = (placeOn(axis, value) - low) / (high - low);
      return value !== null && (share < -0.001 || share > 1.001);
    };
    return trace.x.filter((_, index) => off("x", index) || off("y", index)).length / trace.x.length;
  }

  /** The figure on the held axes, with the ghosts behind it. */
  hold(figure) {
    const { data, layout } = figure;
    const held = Object.entries(this.axes);
    this.offTheScale = this.holdsTheAxes = false;
    // Axes that now mean something else cannot be held.
    if (held.some(([name, axis]) => scaleOf(axis) !== scaleOf(layout[name] ?? {}))) return figure;
    for (const [name, axis] of held) {
      if (layout[name].range) stretchBands(layout, name, layout[name], axis);
      layout[name] = { ...structuredClone(axis), autorange: false, automargin: false };
    }
    this.holdsTheAxes = held.length > 0;
    if (this.holdsTheAxes) layout.margin = this.margin;
    this.offTheScale = this.named(data).some((trace) => this.hasLeft(trace));
    return { data: [...this.ghosts, ...data], layout };
  }
}
