// Every edit rewrites the address. Replace the history entry, so that Back still leaves the page.
if (!window.milkflowPush) {
  window.milkflowPush = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : window.milkflowPush(state, title, url);
}
