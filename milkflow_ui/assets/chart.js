// Draws with Plotly.react on one lasting element, so that a new result never blanks the chart.
const CONFIG = { displayModeBar: false, responsive: true, showTips: false };
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

function loadPlotly(path) {
  window.milkflowPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: path });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.milkflowPlotly = undefined;
      reject(new Error("plotly.js did not load"));
    };
    document.head.append(script);
  });
  return window.milkflowPlotly;
}

function stop(root) {
  clearInterval(root.timer);
  root.timer = undefined;
  root.querySelector("button").textContent = "Play";
}

function wirePlayer(Plotly, root, plot, player) {
  const [button, scrubber, moment] = ["button", "input", ".mf-moment"].map((s) => root.querySelector(s));
  const last = player.labels.length - 1;
  const name = (frame) => {
    scrubber.value = frame;
    moment.textContent = player.labels[frame];
    scrubber.setAttribute("aria-valuetext", player.labels[frame]);
  };
  const show = (frame) => {
    name(frame);
    // A newer frame interrupts this one, which rejects its promise.
    Plotly.animate(plot, [String(frame)], AT_ONCE).catch(() => {});
  };
  scrubber.max = last;
  name(player.start);
  scrubber.oninput = () => {
    stop(root);
    show(Number(scrubber.value));
  };
  button.onclick = () => {
    if (root.timer) return stop(root);
    show(0 < scrubber.value && scrubber.value < last && root.played ? Number(scrubber.value) : 0);
    root.played = true;
    button.textContent = "Pause";
    root.timer = setInterval(() => {
      const next = Number(scrubber.value) + 1;
      next > last ? stop(root) : show(next);
    }, player.frameMs);
  };
}

export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".mf-chart");
  const plot = root.querySelector(".mf-plot");
  const theme = getComputedStyle(root);
  const ink = theme.getPropertyValue("--st-text-color").trim() || data.ink;
  const source = data.figure.replaceAll(data.ink, ink);
  // Streamlit may also clean up between two quick runs, and then go on using the element.
  const cleanUp = () =>
    setTimeout(() => {
      if (root.isConnected) return;
      stop(root);
      root.resizer?.disconnect();
      root.resizer = root.source = undefined;
      window.Plotly?.purge(plot);
    }, 2000);
  root.querySelector(".mf-caption").textContent = data.caption;
  plot.setAttribute("aria-label", data.description);
  if (root.source === source) return cleanUp;

  root.source = source;
  root.played = false;
  stop(root);
  const figure = JSON.parse(source);
  figure.layout.font.family = theme.fontFamily;
  plot.style.height = `${figure.layout.height}px`;
  root.querySelector(".mf-player").hidden = !data.player;
  loadPlotly(data.plotly).then(
    async (Plotly) => {
      if (root.source !== source) return;
      await Plotly.react(plot, { ...figure, config: CONFIG });
      if (data.player) wirePlayer(Plotly, root, plot, data.player);
      root.resizer ??= new ResizeObserver(() => {
        const width = plot.clientWidth;
        if (width && root.width && width !== root.width) Plotly.Plots.resize(plot);
        root.width = width;
      });
      root.resizer.observe(plot);
    },
    () => {
      root.source = undefined;
      root.querySelector(".mf-caption").textContent = "The chart could not load. Reload the page.";
    },
  );
  return cleanUp;
}
