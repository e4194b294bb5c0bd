import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { searchCommands } from "../../../../src/framework/runtime/program/search-commands.js";
import { folderWith, mytool, ROOT } from "../../../support/cli.js";
import { BYTES, PATIENCE, post, send, startForm, type Form } from "../../../support/form.js";

const folder = folderWith({ "a.txt": "", browser: '#!/bin/sh\nprintf %s "$*" > opened.tmp && mv opened.tmp opened\n' });
const LIST = JSON.stringify({ command: "ls", answers: [] });
let form: Form;
let url: URL;

beforeAll(async () => {
  chmodSync(join(folder, "browser"), 0o755);
  form = await startForm(["gui"], folder, { BROWSER: join(folder, "browser") });
  url = new URL(form.address);
});

describe("the form's server", () => {
  it.runIf(process.platform === "linux")("listens on the loopback address alone", () => {
    const port = Number(url.port).toString(16).toUpperCase().padStart(4, "0");
    const listening = ["tcp", "tcp6"]
      .map((table) => `/proc/net/${table}`)
      .flatMap((path) => (existsSync(path) ? readFileSync(path, "utf8").split("\n") : []))
      .map((line) => line.trim().split(/\s+/))
      .filter(([, local, , state]) => local?.endsWith(`:${port}`) && state === "0A");
    expect(listening.map(([, local]) => local)).toEqual([`0100007F:${port}`]);
  });

  it("needs the token on every request", async () => {
    const { run } = await form.finish("ls");
    const token = url.pathname.slice(1, -1);
    for (const prefix of ["/", `/${"A".repeat(token.length)}/`, `/${token.slice(0, -1)}/`, `/${token}A/`, "//"]) {
      for (const path of ["", "page.js", "page.css", "icon.svg", `download/${run}/csv`]) {
        expect((await send(form.address + path)).status).toBe(200);
        const refused = await send(url.origin + prefix + path);
        expect(refused.status).toBe(403);
        expect(JSON.stringify(refused)).not.toContain(token);
      }
      for (const path of ["api/start", "api/browse"])
        expect((await post(url.origin + prefix + path, LIST)).status).toBe(403);
      expect((await post(`${url.origin}${prefix}upload?name=a`, "a", BYTES)).status).toBe(403);
    }
    expect((await form.ask("command", { command: "ls" })).latestRun).toBe(run);
  });

  it("makes a long, new token at each start", async () => {
    const other = new URL((await startForm(["gui", "--no-open"], folder)).address);
    expect(url.pathname).toMatch(/^\/[\w-]{32}\/$/);
    expect(other.pathname).not.toBe(url.pathname);
    expect((await send(other.origin + url.pathname)).status).toBe(403);
  });

  it("gives the browser an address that works once, not the token", async () => {
    await expect.poll(() => form.has("opened"), PATIENCE).toBe(true);
    const opened = readFileSync(join(folder, "opened"), "utf8");
    expect(new URL(opened).origin).toBe(url.origin);
    expect(opened).not.toContain(url.pathname);
    expect(await send(opened)).toMatchObject({ status: 303, headers: { location: url.pathname } });
    expect((await send(opened)).status).toBe(403);
  });

  it("checks Host", async () => {
    for (const host of ["other.test", `other.test:${url.port}`, `127.0.0.1.other.test:${url.port}`, "127.0.0.1:1"])
      expect((await send(form.address, { host })).status).toBe(403);
    expect((await send(form.address, { host: `localhost:${url.port}` })).status).toBe(200);
  });

  it("checks Origin, and allows no other site to read", async () => {
    for (const origin of ["http://other.test", "null", "http://127.0.0.1:1", `https://${url.host}`]) {
      const reply = await post(`${form.address}api/start`, LIST, { origin });
      expect(reply.status).toBe(403);
      expect(reply.headers).not.toHaveProperty("access-control-allow-origin");
    }
    expect((await post(`${form.address}api/check`, LIST, { origin: url.origin })).status).toBe(200);
  });

  it("starts nothing for a link or a plain HTML form", async () => {
    expect((await send(`${form.address}api/start`)).status).toBe(405);
    expect((await post(`${form.address}api/start`, LIST, { "content-type": "text/plain" })).status).toBe(415);
  });

  it("caps a request at 1 MiB, whether or not it states its length", async () => {
    for (const headers of [{}, { "transfer-encoding": "chunked" }] as Record<string, string>[]) {
      expect((await post(`${form.address}api/check`, LIST.padEnd(2 ** 20), headers)).status).toBe(200);
      expect(await post(`${form.address}api/check`, LIST.padEnd(2 ** 20 + 1), headers)).toMatchObject({
        status: 413,
        text: expect.stringContaining("1 MiB"),
      });
    }
  });

  it("holds an upload to the same rules, and refuses one over 1 GB before reading it", async () => {
    const address = `${form.address}upload?name=a.txt`;
    const statusWith = async (headers: Record<string, string>) =>
      (await post(address, "a", { ...BYTES, ...headers })).status;
    expect(await statusWith({ origin: "http://other.test" })).toBe(403);
    expect(await statusWith({ host: "other.test" })).toBe(403);
    expect(await statusWith({ "content-type": "text/plain" })).toBe(415);
    expect((await send(address)).status).toBe(405);
    const tooLarge = await post(address, "a", { ...BYTES, "content-length": "1000000001", connection: "close" });
    expect(tooLarge).toMatchObject({ status: 413, text: expect.stringContaining("1 GB") });
  });

  it("keeps uploads in a private folder whatever their names, and discards nothing else", async () => {
    const paths = await Promise.all(
      ["../../a.txt", "..", "", `${"é".repeat(300)}.csv`].map((name) => form.upload(name, "a")),
    );
    expect(paths.map((path) => basename(path))).toEqual([".._.._a.txt", "upload", "upload", `${"é".repeat(56)}.csv`]);
    const [home, ...others] = new Set(paths.map((path) => dirname(dirname(path))));
    expect([statSync(home!).mode & 0o777, others]).toEqual([0o700, []]);
    for (const path of [paths[0], join(folder, "a.txt")]) await form.ask("discard", { path });
    expect([existsSync(paths[0]!), form.has("a.txt")]).toEqual([false, true]);
  });

  it("sends a strict content security policy, with refusals too", async () => {
    for (const address of [form.address, url.origin]) {
      const { headers } = await send(address);
      expect(headers["content-security-policy"]).toMatch(
        /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
      );
      expect(headers["content-security-policy"]).not.toMatch(/unsafe|\*|data:|http/);
      expect(headers).toMatchObject({ "x-content-type-options": "nosniff", "cache-control": "no-store" });
    }
  });

  it("serves the licence of each library with the page", async () => {
    const { text } = await send(`${form.address}page.js`);
    for (const name of ["preact", "uplot"])
      expect(text).toContain(readFileSync(join(ROOT, "node_modules", name, "LICENSE"), "utf8").trim());
  });

  it("uses no shell", async () => {
    const path = "$(touch one); touch two `touch three`";
    expect(await form.finish("ls", { folder: [path] })).toMatchObject({ error: expect.stringContaining(path) });
    expect(["one", "two", "three"].filter(form.has)).toEqual([]);
  });

  it.each([
    ["start", "{", 400],
    ["start", "[]", 400],
    ["start", '{"command":"ls","answers":{}}', 400],
    ["start", '{"command":"ls","answers":[["folder",[1]]]}', 400],
    ["start", '{"command":"remove-folder","answers":[["yes",["true"]]]}', 400],
    ["start", '{"command":"gui","answers":[]}', 404],
    ["rows", '{"run":1,"from":-1,"count":1}', 400],
    ["rows", '{"run":1,"from":0,"count":1,"sort":{"column":"a"}}', 400],
    ["chart", '{"run":1,"choice":{"kind":"pie"}}', 400],
    ["browse", '{"path":"a\\u0000"}', 400],
    ["watch", '{"run":99,"logCount":0}', 404],
    ["constructor", "{}", 404],
  ])("refuses %s with %s", async (name, body, status) => {
    expect((await post(`${form.address}api/${name}`, body)).status).toBe(status);
  });

  it("serves no file from the disk", async () => {
    for (const path of ["a.txt", "..%2fa.txt", "package.json"])
      expect((await send(form.address + path)).status).toBe(404);
  });

  it.each([
    ["csv", "columns sort"],
    ["backup", "sync"],
    ["histogram", "datasets gamma"],
  ])("describes its commands so that a search for %s finds %s", async (text, id) => {
    expect(searchCommands((await form.ask("program")).commands, text).map((command) => command.id)).toContain(id);
  });

  it("says so when its port is taken", () => {
    expect(mytool(["gui", "--no-open", "--port", url.port])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`Port ${url.port} is in use`),
    });
  });
});
