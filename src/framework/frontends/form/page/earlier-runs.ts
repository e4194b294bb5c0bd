import type { EarlierRun, FormAnswers } from "../protocol.js";
import { h } from "./dom.js";

export function listEarlierRuns(runs: readonly EarlierRun[], refill: (answers: FormAnswers) => void): HTMLElement[] {
  if (runs.length === 0) return [h("p", { class: "nothing" }, "Runs of this command will be listed here.")];
  return [
    h("p", { class: "muted" }, "Choose one to fill the form with its values. Secrets are never kept."),
    ...runs.map(({ time, commandLine, answers }) =>
      h(
        "button",
        { type: "button", class: "card", click: () => refill(answers) },
        h("code", {}, commandLine),
        h("span", {}, new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })),
      ),
    ),
  ];
}
