// The place for advice, tables and their buttons. The stage fills it.
import { currentStage } from "./stage.js";

const MARKUP = `
  <div data-part="figures"></div>
  <div data-part="warnings"></div>
  <div class="mf-stack"></div>`;

export default function ({ parentElement }) {
  const root = parentElement.querySelector("[data-root]");
  if (!root.className) Object.assign(root, { className: "mf-details", innerHTML: MARKUP });
  root.onclick = ({ target }) => {
    const button = target.closest("button");
    if (button) currentStage()?.send("action", button.value);
  };
  currentStage()?.placeParts();
}
