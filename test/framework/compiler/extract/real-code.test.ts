import { expect, test } from "vitest";
import { fixturePath } from "../../support.js";
import { useProgram } from "./support.js";

const { run, json } = useProgram(fixturePath("real-code.ts"));

test.each([
  ["remove a/b --recursive --max-retries 2", { path: "a/b", options: { recursive: true, maxRetries: 2 } }],
  ["copy a b --no-force", { from: "a", to: "b", options: { force: false } }],
  [
    "spawn ls a b --env A=1 --shell --stdio pipe --stdio ignore",
    { program: "ls", args: ["a", "b"], options: { env: { A: "1" }, shell: true, stdio: ["pipe", "ignore"] } },
  ],
  ["request --port 80 --host null --headers a=x --headers b=y", { port: 80, host: null, headers: { a: "x", b: "y" } }],
  ['show {"a":{"b":1}} --depth 0', "{ a: [Object] }"],
  ["gzip aaaaaaaaaa --level 0", 33],
  ["format-path --dir a --base b", "a/b"],
  ['to-yaml {"a":{"b":1}} --indent 4', "a:\n    b: 1\n"],
  ["from-yaml yes --version 1.1", true],
  ['ask {"type":"confirm","name":"go","message":"Go?"}', { type: "confirm", name: "go", message: "Go?" }],
  ["spin --color red --spinner dots", { color: "red", spinner: "dots" }],
  ["bundle --loader .svg=text --format esm", { loader: { ".svg": "text" }, format: "esm" }],
  ["compile --target es2020 --strict", { target: 7, strict: true }],
  ["double 2", 4],
  ["first 1 a", 1],
  ['recursive [1,"a"]', { value: [1, "a"] }],
  ["measure é --unit bytes", 2],
])("%s", async (line, expected) => expect(await json(line)).toEqual(expected));

test("a long list of choices wraps in help", async () => {
  const lines = (await run("spawn --help")).stdout.split("\n");
  expect(lines.join()).toContain("SIGTERM");
  expect(lines.filter((line) => line.length > 110 && !line.startsWith("Usage"))).toEqual([]);
});
