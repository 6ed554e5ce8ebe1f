// Keeps a click behind the typing or the upload that came before it, and makes it then.
// Streamlit sends an edit some time after its box is left, so a click could overtake it. The
// answer to the edit may also replace or move the button while it is still being pressed.
const DOWNLOADS = '[data-testid="stDownloadButton"] button';
const ACTIONS = '[data-testid="stButton"] button, .mf-details button';
const PAGE_LINKS = 'a[data-testid$="NavLink"], a[data-testid="stTopNavDropdownLink"]';
const CONTROLS = [DOWNLOADS, ACTIONS, PAGE_LINKS, ".mf-tabs button"].join();
const BOXES = 'textarea, input[type="text"]:not([role="combobox"]), .mf-readings input';
const RERUN_TAG = 90; // The first byte of a request for a run.
const STEADY_PX = 8;
// Waits are counted in ticks, which a browser too busy to send does not use up.
const TICK_MS = 20;
const TICKS = { typing: 50, upload: 250, drawing: 5, queue: 100, answer: 1500 };

const app = document.querySelector('[data-testid="stApp"]');
const tick = () => new Promise((resolve) => setTimeout(resolve, TICK_MS));
const on = (type, listener) => addEventListener(type, listener, true);
const isRunning = () => app.dataset.testScriptState === "running";
const isUploading = () => document.querySelector('[data-testid="stFileChipIconSpinner"]');

// Edits on their way out, each known by text that its request will hold.
const unsent = new Set();
let typedIn;
let runsOwed = 0;
let lastActive = 0;

/** Gives up in the end: nothing is sent for text that is as it was, or a file that is refused. */
async function expectToSend(edit) {
  let left = edit.isFile ? TICKS.upload : TICKS.typing;
  unsent.add(edit);
  while (unsent.has(edit) && (isUploading() || left-- > 0)) await tick();
  unsent.delete(edit);
}

function finishTyping() {
  if (typedIn) expectToSend({ text: typedIn.value });
  typedIn = undefined;
}

on("input", ({ target }) => target.matches(BOXES) && (typedIn = target));
on("focusout", finishTyping);
on("keydown", ({ key, target, ctrlKey, metaKey }) => {
  if (key === "Enter" && (target.matches("input") || ctrlKey || metaKey)) finishTyping();
});
for (const type of ["change", "drop"]) {
  on(type, ({ target, dataTransfer }) => {
    const file = target.closest?.(".stFileUploader") && (dataTransfer ?? target).files?.[0];
    if (file) expectToSend({ text: file.name, isFile: true });
  });
}

/** A run that waits its turn looks like none at all, so one that is owed gets some time. */
function isAnswered() {
  if (isRunning()) return false;
  const quiet = (performance.now() - lastActive) / TICK_MS;
  return quiet > (runsOwed ? TICKS.queue : TICKS.drawing);
}

const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (message) {
  send.call(this, message);
  if (message[0] !== RERUN_TAG) return;
  runsOwed = isAnswered() ? 1 : runsOwed + 1;
  lastActive = performance.now();
  const sent = unsent.size ? new TextDecoder().decode(message) : "";
  for (const edit of unsent) if (sent.includes(edit.text)) unsent.delete(edit);
};

new MutationObserver(() => {
  if (!isRunning()) runsOwed = Math.max(0, runsOwed - 1);
  lastActive = performance.now();
}).observe(app, { attributeFilter: ["data-test-script-state"] });

const nameOf = (control) => control.pathname ?? (control.value || control.textContent);

class Click {
  constructor(control) {
    this.control = control;
    this.name = nameOf(control);
    this.details = control.closest(".mf-details");
    this.isDownload = control.matches(DOWNLOADS);
    // The answer to an edit names a download, and the answer to an upload may be a refusal.
    this.followsUpload = [...unsent].some((edit) => edit.isFile);
    this.needsAnswer = this.isDownload || this.followsUpload;
  }

  get isEarly() {
    return unsent.size > 0 || (this.needsAnswer && !isAnswered());
  }

  make() {
    const { control, name, details } = this;
    // Stay where the refusal is shown: the next page would answer for the wrong design.
    if (this.followsUpload && document.querySelector(".st-key-opened-fail")) return;
    const drawn = [control, ...document.querySelectorAll(CONTROLS)].find(
      (each) => each.isConnected && each.checkVisibility?.() !== false && nameOf(each) === name,
    );
    if (drawn) {
      drawn.click();
    } else if (details) {
      // The advice has changed. The server, asked for the old, tells the visitor so.
      details.append(control);
      control.click();
      control.remove();
    } else if (control.pathname) {
      // Its menu has closed. Streamlit follows the address, as it does for Back.
      history.pushState(null, "", control.pathname + location.search);
      dispatchEvent(new PopStateEvent("popstate"));
    }
  }
}

const held = [];

async function hold(click) {
  if (click.isDownload && held.some(({ name }) => name === click.name)) return;
  if (held.push(click) > 1) return;
  app.style.cursor = "progress";
  while (held.length) {
    let left = TICKS.answer;
    do await tick();
    while (held[0].isEarly && (unsent.size || left-- > 0));
    held[0].make();
    await tick(); // Two clicks in one request would lose their order.
    held.shift();
  }
  app.style.cursor = "";
}

const isPlain = (event) =>
  event.isTrusted && !(event.button || event.ctrlKey || event.metaKey || event.shiftKey);
let press;

on("pointerdown", (event) => {
  const control = event.target.closest?.(CONTROLS);
  press = control && isPlain(event) && { click: new Click(control), x: event.x, y: event.y };
  // This press may close the drawer that a held download is in. The server waits for the edits.
  if (!control) for (const click of held) click.needsAnswer = false;
});

// The pointer stayed where it was, but what it pressed did not, so the browser makes no click.
on("mouseup", (event) => {
  const isSteady = press && Math.hypot(event.x - press.x, event.y - press.y) < STEADY_PX;
  if (!isSteady || press.click.control.contains(event.target)) return;
  press.isMade = true;
  if (event.detail < 2) hold(press.click);
});

on("click", (event) => {
  if (!isPlain(event)) return;
  const control = event.target.closest?.(CONTROLS);
  const isMade = event.detail && press?.isMade;
  press = undefined;
  if (!control) return;
  // The second half of a double click would undo the first, or land on what took its place.
  const isRepeat = event.detail > 1 && control.matches(ACTIONS);
  if (!isMade && !isRepeat) {
    typedIn?.blur(); // Safari leaves the focus in the box.
    const click = new Click(control);
    if (!held.length && !click.isEarly) return;
    hold(click);
  }
  event.preventDefault();
  event.stopImmediatePropagation();
});
