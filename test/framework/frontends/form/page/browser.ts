import { readFileSync } from "node:fs";
import axe from "axe-core";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { hasProgram, run } from "../../../../support/cli.js";
import { PATIENCE } from "../../../../support/form.js";

/** The headless shell is the same engine without the browser around it, and takes half the time. */
const CHROMIUM = run("sh", ["-c", "command -v chromium-headless-shell || command -v chromium"]).stdout.trim();
export const hasBrowser = CHROMIUM !== "" || hasProgram("chromium");

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** One browser and one tab for a suite. No test may cause a script error, a breach of the policy, or a request that lacks the token. */
export function useBrowser(findAddress: () => string) {
  let browser: Browser;
  let page: Page;
  const faults: string[] = [];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: CHROMIUM,
      args: FLAGS,
    });
    // The progress bar's animation is drawn by the processor here, which the run needs.
    page = await browser.newPage({ reducedMotion: "reduce", permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("console", (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        /^http/.test(request.url()) && !request.url().startsWith(findAddress()) && faults.push(request.url()),
    );
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  let visits = 0;
  const control = (label: string) => page.getByLabel(label, { exact: true });
  return {
    /** Loads the page afresh, at a command. */
    async open(command: string): Promise<Page> {
      await Promise.all([
        page.setViewportSize({ width: 1280, height: 720 }),
        page.emulateMedia({ colorScheme: "light" }),
      ]);
      await page.goto(`${findAddress()}?${++visits}#${command}`);
      await page.waitForSelector("h1");
      return page;
    },
    control,
    press: (name: string) => page.getByRole("button", { name, exact: true }).click(),
    selectTab: (name: string) => page.getByRole("tab", { name, exact: true }).click(),
    textOf: (selector: string) => expect.poll(() => page.locator(selector).first().innerText(), PATIENCE),
    ends: (status: string) => page.waitForSelector(`[data-status=${status}]`),
    async download(format: string) {
      const [file] = await Promise.all([page.waitForEvent("download"), control(`Download ${format}`).click()]);
      return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
    },
    /** Holds the page, as it is now, to all of axe-core's default rules. */
    async expectAccessible() {
      await page.evaluate(axe.source);
      // To preload is to fetch the style sheet by script, which the page's own requests never do.
      const { violations } = await page.evaluate<axe.AxeResults>(
        "axe.run({ preload: false, resultTypes: ['violations'] })",
      );
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    },
  };
}
