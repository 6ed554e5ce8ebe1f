// Tells when one of Streamlit's sliders is taken hold of, and when it is let go.
const MOVING_KEYS = /^(Arrow(Left|Right|Up|Down)|Page(Up|Down)|Home|End)$/;
// Streamlit turns a widget's key into a class, with a dash for each dot and colon.
const KEY_CLASS = /st-key-(\w+)-(\w+)-slider-/;

function sliderAt(target) {
  const input = target.closest?.('[data-testid="stSlider"] [role="group"]')?.querySelector("input");
  const key = KEY_CLASS.exec(input?.closest(".stElementContainer").className ?? "");
  return key && { input, address: `${key[1]}.${key[2]}` };
}

/** A slider sends its value when its thumb is let go, so press and release the thumb. */
function commit({ input }) {
  const focused = document.activeElement;
  for (const type of ["pointerdown", "pointerup"]) {
    input.dispatchEvent(new PointerEvent(type, { bubbles: true, pointerId: -1 }));
  }
  if (focused !== input) focused?.focus({ preventScroll: true });
}

/** `hold` is called with a slider's input and address, and returns what to call on release. */
export function watchSliders(hold) {
  let held;
  const take = (slider, by) => (held ??= { ...slider, by, release: hold(slider) });
  const letGo = (by) => {
    if (held?.by !== by) return;
    const slider = held;
    held = undefined;
    if (by === "keys") commit(slider);
    setTimeout(slider.release); // Once the slider has drawn its last position.
  };
  const on = (type, listener) => addEventListener(type, listener, true);

  on("pointerdown", ({ target, button, isTrusted }) => {
    if (!isTrusted) return;
    letGo("keys");
    const slider = button === 0 && sliderAt(target);
    if (slider) take(slider, "pointer");
  });
  on("pointerup", () => letGo("pointer"));
  on("pointercancel", () => letGo("pointer"));

  // Streamlit would rerun for each repeat of a held key. The bare input only moves the thumb.
  on("keydown", (event) => {
    const slider = MOVING_KEYS.test(event.key) && sliderAt(event.target);
    if (!slider) return;
    event.stopPropagation();
    take(slider, "keys");
  });
  on("keyup", ({ key }) => MOVING_KEYS.test(key) && letGo("keys"));
  on("focusout", () => setTimeout(() => document.activeElement !== held?.input && letGo("keys")));
  addEventListener("blur", () => letGo("keys"));

  // A screen reader moves the input with neither key nor pointer, which Streamlit would not send.
  on("change", ({ target }) => {
    const slider = !held && sliderAt(target);
    if (slider) setTimeout(() => commit(slider));
  });
}
