// Gets a figure onto a plot. Where only points have moved, its axes and legend are left standing.
const CONFIG = { displayModeBar: false, showTips: false };
const AT_ONCE = {
  mode: "immediate",
  transition: { duration: 0 },
  frame: { duration: 0, redraw: false },
};

/** A newer frame interrupts this one, which rejects its promise. */
export const moveAtOnce = (plot, frames) =>
  window.Plotly.animate(plot, frames, AT_ONCE).catch(() => {});

const allButThePoints = ({ data, layout }) =>
  JSON.stringify([layout, data.map(({ x, y, ...style }) => style)]);

export class Painter {
  constructor(plot) {
    this.plot = plot;
  }

  /** Axes that are not held may have to follow the points, so then everything is drawn. */
  paint(figure, onHeldAxes) {
    const { plot, rest: before } = this;
    this.rest = onHeldAxes ? allButThePoints(figure) : undefined;
    if (before && before === this.rest) {
      moveAtOnce(plot, { data: figure.data.map(({ x, y }) => ({ x, y })) });
    } else {
      if (before) moveAtOnce(plot, []); // Drops a move that is still queued.
      window.Plotly.react(plot, { ...figure, config: CONFIG });
    }
  }

  clear() {
    this.rest = undefined;
    window.Plotly?.purge(this.plot);
  }
}
