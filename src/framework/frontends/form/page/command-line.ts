import type { Checked } from "../protocol.js";
import { button, h, setText } from "./dom.js";

const COPIED_MS = 1500;

/** The command line that does what the form would. */
export class CommandLine {
  readonly #line = h("code");
  readonly #note = h("p", { hidden: true });
  readonly #copy = button("Copy", () => this.#copyLine(), { "aria-live": "polite" });
  readonly element = h(
    "div",
    { class: "command-line", role: "group", "aria-label": "Command line" },
    h("div", {}, this.#line, this.#note),
    this.#copy,
  );

  get text(): string {
    return this.#line.textContent;
  }

  show({ commandLine, omitsSecrets }: Checked): void {
    setText(this.#line, commandLine);
    setText(this.#note, omitsSecrets ? "Secrets are left out." : "");
  }

  async #copyLine(): Promise<void> {
    await navigator.clipboard.writeText(this.text);
    this.#copy.textContent = "Copied";
    setTimeout(() => (this.#copy.textContent = "Copy"), COPIED_MS);
  }
}
