import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { PATIENCE, startForm, type Form } from "../../../../support/form.js";
import { folderWithKitchen } from "../../../../support/kitchen.js";
import { hasBrowser, useBrowser } from "./browser.js";

describe.runIf(hasBrowser)("the form's page", () => {
  const cwd = folderWithKitchen({ "menus/lunch.txt": "soup" });
  let form: Form;
  beforeAll(async () => {
    form = await startForm(["run", "kitchen.ts", "give", "zero", "--GUI", "--no-open"], cwd);
  });
  const { open, control, press, selectTab, textOf, ends, download, expectAccessible } = useBrowser(() => form.address);

  it("finds, fills and runs a command from the keyboard, and copies its line", async () => {
    const page = await open("total");
    await page.keyboard.press("/");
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
    const page = await open("kitchen order");
    await textOf(".documentation").toContain("The order goes straight to the cook.");
    expect(
      await page
        .locator("form :is(input, select, textarea)")
        .evaluateAll(
          (all: HTMLInputElement[]) => all.filter((each) => each.labels?.length === 0 && !each.ariaLabel).length,
        ),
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
    await selectTab("Earlier runs");
    await page.locator(".earlier button").click();
    await textOf(".command-line code").toBe(line);
    expect([await control("seat 1").inputValue(), await control("pin").inputValue()]).toEqual(["B,1", ""]);
  });

  it("keeps the lines of a pasted secret, a comma in a tuple's only item, and each item of a union's list", async () => {
    const page = await open("repeat");
    await control("line 1").fill("a,b");
    await control("to 1").fill("ann");
    await press("Add to to");
    await control("to 2").fill("bob");
    await page.evaluate(() => navigator.clipboard.writeText("BEGIN\r\nkey"));
    await control("key").press("ControlOrMeta+v");
    await page.locator("textarea.masked:focus").waitFor();
    await page.keyboard.type("!");
    await press("Run");
    await ends("done");
    expect(JSON.parse((await download("JSON")).text)).toEqual({
      line: ["a,b"],
      to: ["ann", "bob"],
      key: "BEGIN\nkey!",
    });
  });

  it("shows each error beside its field, a validator's too", async () => {
    const page = await open("kitchen order");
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
    await expectAccessible();
  });

  it("shows logs and progress as they happen, after a reload too", async () => {
    const page = await open("kitchen cook");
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

  it("asks before a destructive command, where Enter and Esc say no", async () => {
    const page = await open("kitchen clear");
    await press("Run");
    for (const key of ["Enter", "Escape"]) {
      await textOf("[role=alertdialog]").toContain("cannot be undone");
      if (key === "Escape") await expectAccessible();
      await page.keyboard.press(key);
      await ends("cancelled");
      expect(form.has("cleared")).toBe(false);
      await press("Run");
    }
    await press("Yes");
    await ends("done");
    expect(form.has("cleared")).toBe(true);
  });

  it("keeps markup in docs, values, logs, rows and errors as text", async () => {
    const markup = '<img src=x onerror="window.hacked=1">';
    const page = await open("echo");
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

  it("holds one page of many rows, sorts and filters over all of them, and downloads them all", async () => {
    const page = await open("rows");
    await control("count").fill("100000");
    await press("Run");
    await textOf(".status").toMatch(/Done.*100,000 rows/s);
    await press("Last page");
    await textOf("tbody tr:last-child").toContain("row 100000");
    expect(await page.locator("tbody tr").count()).toBe(100);
    await press("half");
    await press("half");
    await control("Filter rows").fill("id < 90000 and name ~ 77");
    await textOf("tbody tr").toMatch(/^89,977\s+89977\s+row 89977/);
    await textOf(".pager").toMatch(/Rows 1–100 of [\d,]+ that match/);
    await expectAccessible();
    const { name, text } = await download("CSV");
    const lines = text.split("\n");
    expect([name, lines.length, lines[0], lines.at(-2)]).toEqual([
      "rows.csv",
      100_002,
      "id,name,half",
      "100000,row 100000,50000",
    ]);
  });

  it("draws each kind of chart in place of a plot's text, to the size of the window", async () => {
    const page = await open("drawn");
    await press("Run");
    await page.getByRole("img", { name: "Histogram of price" }).waitFor();
    await textOf(".conclusion").toBe("500 prices");
    await textOf(".caption").toBe("500 values · mean 250.5");
    expect([await page.locator(".text").isVisible(), await page.locator("table").isVisible()]).toEqual([false, false]);
    const countInk = (canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((blue, index) => index % 4 === 2 && blue - data[index - 2]! > 100).length;
    };
    for (const kind of ["line", "bar", "scatter", "histogram"]) {
      await control("Kind").selectOption(kind);
      await page.getByRole("img", { name: new RegExp(`^${kind}`, "i") }).waitFor();
      await expect.poll(() => page.locator("canvas").evaluate(countInk), PATIENCE).toBeGreaterThan(300);
    }
    // A chart that is drawn again has not seen the pointer yet.
    const point = () =>
      page
        .locator(".plot")
        .hover()
        .then(() => page.locator(".caption").innerText());
    await expect.poll(point, PATIENCE).toMatch(/^\d+ to \d+: count \d+$/);
    await page.setViewportSize({ width: 360, height: 700 });
    await page.emulateMedia({ colorScheme: "dark" });
    await expect.poll(async () => (await page.locator("canvas").boundingBox())?.width, PATIENCE).toBe(328);
    await expectAccessible();
  });

  it("browses for a file, and for a folder that does not exist yet", async () => {
    const page = await open("kitchen order");
    await press("Browse for menu");
    await page.getByRole("button", { name: "menus" }).click();
    await page.getByRole("button", { name: "lunch.txt" }).waitFor();
    await expectAccessible();
    await page.keyboard.press("Enter");
    await press("Browse for receipts");
    await control("Filter by name").fill("bills");
    // The button moves up when the filtered list arrives.
    await page.locator("dialog li button:not(.is-new)").first().waitFor({ state: "detached" });
    await page.getByRole("button", { name: "new name" }).click();
    await press("Browse for menu");
    await page.keyboard.press("Escape");
    await textOf(".command-line code").toMatch(/ --menu menus\/lunch.txt --receipts bills$/);
    expect(await page.locator("dialog").count()).toBe(0);
  });

  it("takes a file that is uploaded or dropped, and text for standard input", async () => {
    const page = await open("copy");
    await control("File to upload for file").setInputFiles(join(cwd, "menus/lunch.txt"));
    await press("Run");
    await textOf(".text").toBe("soup");

    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["a\tb\n1\t2\n"], "dropped.tsv"));
      return transfer;
    });
    await control("file").dispatchEvent("drop", { dataTransfer });
    await press("Run");
    await textOf("tbody").toMatch(/1\s+1\s+2/);
    expect((await download("Text")).name).toBe("copy.tsv");

    await control("file").fill("-");
    await control("Text for standard input").fill("just typed");
    await page.keyboard.press("Control+Enter");
    await textOf(".text").toBe("just typed");
    await textOf(".command-line code").toMatch(/copy - < .*pasted\.txt$/);
  });

  it("shows a command's styles, and keeps its output while another command is open", async () => {
    const page = await open("styled");
    await press("Run");
    await textOf(".text .style-bold.style-green").toBe("Open");
    await page.locator(".brand").click();
    await page.locator(".overview").waitFor();
    await expectAccessible();
    await page.goBack();
    await textOf(".text").toBe("Open today\n");
  });

  it("follows the colour scheme, and fits a phone", async () => {
    const page = await open("kitchen order");
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).toBe("rgb(23, 24, 29)");
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.locator("main").evaluate((main) => main.scrollWidth)).toBeLessThanOrEqual(360);
    await control("Search commands").click();
    await page.getByRole("link", { name: "total" }).click();
    await textOf("h1").toBe("total");
  });

  it("opens with the values of --GUI, and says when the server has stopped", async () => {
    await open("");
    await textOf(".command-line code").toBe("mytool run kitchen.ts give zero");
    form.child.kill("SIGINT");
    await form.ended;
    await press("Run");
    await textOf(".toast").toContain("The server has stopped");
  });
});
