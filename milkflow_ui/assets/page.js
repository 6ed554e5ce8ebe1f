if (!window.milkflowPush) {
  // Every edit rewrites the address. Replace the history entry, so that Back still leaves the page.
  window.milkflowPush = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : window.milkflowPush(state, title, url);

  // A wide equation scrolls sideways, which the keyboard can do only if it takes focus.
  const equations = document.getElementsByClassName("katex-display");
  new MutationObserver(() => {
    for (const equation of equations) equation.tabIndex = 0;
  }).observe(document.body, { childList: true, subtree: true });

  // Numbers are typed as text, so ask a phone for its number pad, unless a minus may be needed.
  addEventListener("pointerdown", ({ target }) => {
    if (!target.matches?.('input[aria-label$=", typed"]')) return;
    const slider = target.closest('[data-testid="stHorizontalBlock"]')?.querySelector("[type=range]");
    if (slider?.min >= 0) target.inputMode = "decimal";
  }, true);
}
