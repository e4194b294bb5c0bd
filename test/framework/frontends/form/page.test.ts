import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { folderWith, hasProgram, run } from "../../../support/cli.js";
import { PATIENCE, startForm, type Form } from "../../../support/form.js";
import { KITCHEN } from "../../../support/kitchen.js";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

describe.runIf(hasProgram("chromium"))("the form's page", () => {
  const cwd = folderWith({ "kitchen.ts": KITCHEN });
  let form: Form;
  let browser: Browser;
  let page: Page;
  let faults: string[];

  beforeAll(async () => {
    const executablePath = run("sh", ["-c", "command -v chromium"]).stdout.trim();
    [form, browser] = await Promise.all([
      startForm(["run", "kitchen.ts", "gui", "--no-open"], cwd),
      chromium.launch({ executablePath, args: FLAGS }),
    ]);
  });
  afterAll(() => browser?.close());
  // No test may cause a script error, a breach of the policy, or a request that lacks the token.
  afterEach(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });

  async function open(command: string, address = form.address) {
    faults = [];
    page = await (await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] })).newPage();
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("console", (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^http/.test(request.url()) && !request.url().startsWith(address) && faults.push(request.url()),
    );
    await page.goto(`${address}#${command}`);
    await page.waitForSelector("h1");
  }
  const control = (label: string) => page.getByLabel(label, { exact: true });
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const textOf = (selector: string) => expect.poll(() => page.locator(selector).first().innerText(), PATIENCE);
  const ends = (status: string) => page.waitForSelector(`[data-status=${status}]`);
  async function download(format: string) {
    const [file] = await Promise.all([page.waitForEvent("download"), control(`Download ${format}`).click()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  it("finds, fills and runs a command from the keyboard, and copies its line", async () => {
    await open("");
    await page.keyboard.type("numbered");
    expect(await page.locator("nav a").count()).toBe(1);
    await page.keyboard.press("Enter");
    await page.waitForSelector("form input:focus");
    await page.keyboard.type("2");
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Enter");
    await ends("done");
    expect(await page.locator("tbody tr:last-child td").allInnerTexts()).toEqual(["3", "row 3", "1.5"]);
    await press("Copy");
    await page.getByText("Copied").waitFor();
    expect(await page.evaluate("navigator.clipboard.readText()")).toBe("mytool run kitchen.ts rows 3");
  });

  it("has a labelled control for every type, and refills them from an earlier run", async () => {
    await open("kitchen order");
    await textOf(".documentation").toContain("The order goes straight to the cook.");
    expect(
      await page
        .locator("form :is(input, select, textarea)")
        .evaluateAll((all: any[]) => all.filter((each) => each.labels.length === 0 && !each.ariaLabel).length),
    ).toBe(0);
    expect([await control("pin").getAttribute("type"), await control("staff").count()]).toEqual(["password", 0]);

    const typed = {
      ...{
        dish: "pea soup",
        plates: "2",
        tip: "0.1",
        "notes 1": "no salt",
        "extras 1 key": "egg",
        "extras 1 value": "2",
      },
      ...{ "seat 1": "B,1", menu: "m.txt", receipts: "out", photo: "1KiB", card: "123456789012345678901" },
      ...{ hook: "https://example.com/", avoid: "(?i)nut", wait: "never", "guests 1": '{"name":"first"}' },
      ...{ pin: "4321", "address.street": "Main", "Pick a day": "2024-05-25" },
    };
    for (const [label, text] of Object.entries(typed)) await control(label).fill(text);
    await control("heat").selectOption("fierce");
    for (const label of ["takeaway", "cutlery", "salad"]) await control(label).click();
    await page.locator("[data-name=vegan]").getByLabel("Give false").click();
    await press("Add to notes");
    await page.locator("[data-name=notes]").getByLabel("Give the empty text").last().click();
    await press("Run");
    await ends("done");
    const order = {
      ...{ dish: "pea soup", plates: 2, tip: 0.1, notes: ["no salt", ""], extras: { egg: 2 }, seat: ["B,1"] },
      ...{ menu: "m.txt", receipts: "out", photo: 1024, card: "123456789012345678901", hook: "https://example.com/" },
      ...{
        avoid: "/nut/i",
        wait: "never",
        guests: [{ name: "first" }],
        address: { street: "Main" },
        day: "2024-05-25",
      },
      ...{ heat: "fierce", takeaway: true, cutlery: false, vegan: false, sides: ["rice", "salad"] },
    };
    expect(JSON.parse((await download("JSON")).text)).toEqual({ ...order, pinLength: 4 });
    const line = await page.locator(".command-line code").innerText();
    expect(line).not.toContain("4321");

    expect(await page.locator(".origin").isVisible()).toBe(false);
    await press("Reset");
    await page.locator(".origin", { hasText: "pea soup" }).waitFor();
    await textOf(".command-line code").toBe("mytool run kitchen.ts kitchen order");
    await page.getByRole("tab", { name: "Earlier runs" }).click();
    await page.locator(".earlier button").click();
    await textOf(".command-line code").toBe(line);
    expect([await control("seat 1").inputValue(), await control("pin").inputValue()]).toEqual(["B,1", ""]);
  });

  it("shows each error beside its field, a validator's too", async () => {
    await open("kitchen order");
    await control("plates").fill("1,5");
    await textOf("[data-name=plates] .error").toBe("Expected an integer.");
    await press("Run");
    await textOf("[data-name=dish] .error").toBe("This value is required.");
    expect(await page.locator("[data-name=dish] :focus").getAttribute("aria-invalid")).toBe("true");
    await control("plates").fill("");
    await control("dish").fill("stone");
    await control("extras 1 key").fill("a=b");
    await textOf("[data-name=extras] .error").toBe('A key cannot hold "=".');
    await press("Remove extras 1");
    await press("Run");
    await textOf("[data-name=dish] .error").toContain("we do not cook stones.");
  });

  it("shows logs and progress as they happen, after a reload too", async () => {
    await open("kitchen cook");
    await press("Run");
    await textOf(".progress").toContain("Baking · 3 of 4 loaves · 75%");
    await page.reload();
    await textOf(".log").toBe("Lighting the oven\nWarning: The oven is hot");
    writeFileSync(join(cwd, "ready"), "");
    await ends("done");
    await textOf(".text").toBe("Served\n");
  });

  it("cancels politely", async () => {
    for (const name of ["ready", "oven-off"]) rmSync(join(cwd, name), { force: true });
    await open("kitchen cook");
    await press("Run");
    await textOf(".progress").toContain("Baking");
    await press("Cancel");
    await ends("cancelled");
    expect(form.has("oven-off")).toBe(true);
  });

  it("asks before a destructive command, where Enter says no", async () => {
    await open("kitchen clear");
    await press("Run");
    await textOf("[role=alertdialog]").toContain("cannot be undone");
    await page.keyboard.press("Enter");
    await ends("cancelled");
    expect(form.has("cleared")).toBe(false);
    await press("Run");
    await press("Yes");
    await ends("done");
    expect(form.has("cleared")).toBe(true);
  });

  it("keeps markup in docs, values, logs, rows and errors as text", async () => {
    const markup = '<img src=x onerror="window.hacked=1">';
    await open("echo");
    await control("text").fill(markup);
    await press("Run");
    await ends("failed");
    for (const place of [".summary", ".command-line", ".log", ".text", "thead", "tbody", ".run .notice", ".earlier"])
      await expect.poll(() => page.locator(place).textContent(), PATIENCE).toContain(markup);
    await textOf(".hint").toContain("<script>");
    expect([await page.locator("main :is(img, script)").count(), await page.evaluate("window.hacked")]).toEqual([
      0,
      undefined,
    ]);
  });

  it("holds one page of a million rows, and downloads them all", async () => {
    await open("rows");
    await control("count").fill("1000000");
    await press("Run");
    await textOf(".status").toMatch(/Done.*1,000,000 rows/s);
    await press("Last page");
    await textOf("tbody tr:last-child").toContain("row 1000000");
    expect(await page.locator("tbody tr").count()).toBe(100);
    const { name, text } = await download("CSV");
    const lines = text.split("\n");
    expect([name, lines.length, lines[0], lines.at(-2)]).toEqual([
      "rows.csv",
      1_000_002,
      "id,name,half",
      "1000000,row 1000000,500000",
    ]);
  });

  it("follows the colour scheme, and fits a phone", async () => {
    await open("kitchen order");
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).toBe("rgb(23, 24, 29)");
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.locator("main").evaluate((main: any) => main.scrollWidth)).toBeLessThanOrEqual(360);
    await control("Search commands").click();
    await page.getByRole("link", { name: "total" }).click();
    await textOf("h1").toBe("total");
  });

  it("opens with the values of --GUI, and says when the server has stopped", async () => {
    const other = await startForm(["datasets", "gamma", "2", "--seed", "7", "--GUI", "--no-open"], cwd);
    await open("", other.address);
    await textOf(".command-line code").toBe("mytool datasets gamma 2 --seed 7");
    other.child.kill("SIGINT");
    await other.ended;
    await press("Run");
    await textOf(".toast").toContain("The server has stopped");
  });
});
