// Advice, tables and their buttons, as one element: each of Streamlit's costs time on every edit.
import { currentStage } from "./stage.js";

const MARKUP = `
  <div data-part="figures"></div>
  <div data-part="warnings"></div>
  <div class="mf-stack"></div>`;

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector("[data-root]");
  if (!root.className) Object.assign(root, { className: "mf-details", innerHTML: MARKUP });
  if (root.html !== data.html) root.lastElementChild.innerHTML = root.html = data.html;
  root.onclick = ({ target }) => {
    const button = target.closest("button");
    if (button) setTriggerValue("action", button.value);
  };
  currentStage()?.placeParts();
}
