import { h, render } from "preact";
import { App } from "./app.js";
import { ask, messageOf } from "./requests.js";

// A file that is dropped beside its target would otherwise replace the page.
for (const name of ["dragover", "drop"] as const)
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());

ask("program", {}).then(
  (program) => render(h(App, { program }), document.body),
  (error: unknown) => render(h("p", { class: "notice danger", role: "alert" }, messageOf(error)), document.body),
);
