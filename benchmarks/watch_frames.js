// Looks at every chart on every animation frame, from a slider's release until the page is still.
() => {
  const STILL_MS = 300;
  const GIVE_UP_MS = 10000;
  const look = () =>
    [...document.querySelectorAll(".js-plotly-plot")].map((plot) => {
      const marks = [...plot.querySelectorAll(".main-svg .trace path, .main-svg .shapelayer path")];
      const places = marks.map((mark) => mark.getAttribute("d") + mark.getAttribute("transform"));
      const words = plot.querySelector(".main-svg")?.parentElement.textContent;
      return { drawn: marks.length > 0, height: plot.offsetHeight, picture: places.join() + words };
    });
  const height = (charts) => charts.reduce((sum, chart) => sum + chart.height, 0);
  const before = look();

  window.watched = new Promise((resolve) => {
    const frames = [];
    let released, redrawn;
    const step = () => {
      const [charts, now] = [look(), performance.now()];
      const whole = charts.length === before.length && charts.every((chart) => chart.drawn);
      frames.push({ whole, height: height(charts) });
      if (whole && charts.every((chart, i) => chart.picture !== before[i].picture)) redrawn ??= now;
      if (now < (redrawn ? redrawn + STILL_MS : released + GIVE_UP_MS)) {
        return requestAnimationFrame(step);
      }
      const least = Math.min(height(before), height(charts)) - 1;
      resolve({
        ms: redrawn ? redrawn - released : null,
        frames: frames.length,
        blank: frames.filter((frame) => !frame.whole).length,
        short: frames.filter((frame) => frame.height < least).length,
      });
    };
    const start = () => {
      released = performance.now();
      requestAnimationFrame(step);
    };
    addEventListener("pointerup", start, { capture: true, once: true });
  });
};
