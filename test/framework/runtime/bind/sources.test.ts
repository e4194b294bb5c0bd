import { describe, expect, test } from "vitest";
import { folderWith } from "../../../support/cli.js";
import { useFile } from "../../../support/in-process.js";
import { fixturePath } from "../../support.js";

const run = useFile(fixturePath("types.ts"));

function withConfig(name: string, content: string | Uint8Array, argv: string[] = [], env = {}) {
  return run(["show", "every", "--config", name, ...argv], { cwd: folderWith({ [name]: content }), env });
}

test("the command line beats the environment, which beats the config file", async () => {
  const config = '{"port": 1, "string": "kept"}';
  expect((await withConfig("c.json", config)).stdout).toBe("{ string: 'kept', port: 1 }\n");
  expect((await withConfig("c.json", config, [], { TEST_PORT: "2" })).stdout).toBe("{ string: 'kept', port: 2 }\n");
  expect((await withConfig("c.json", config, ["--port", "3"], { TEST_PORT: "x" })).stdout).toBe(
    "{ string: 'kept', port: 3 }\n",
  );
  expect((await withConfig("c.json", config, [], { TEST_PORT: "" })).stdout).toContain("port: 1");
});

test("an error names the variable", async () => {
  expect((await run(["show", "every"], { env: { TEST_PORT: "x" } })).stderr).toContain(
    '"x" from the environment variable TEST_PORT',
  );
});

describe("a config file", () => {
  const expected =
    "{ string: '7.30', bigint: 9007199254740993n, date: 2024-05-25T00:00:00.000Z, list: [ 'é' ], stringLast: '5', db: { host: 'h', port: 1 } }\n";
  const yaml =
    "string: 7.30\nbigint: 9007199254740993\ndate: 2024-05-25\nlist: [é]\nstring_last: '5'\nnumber:\ndb:\n  host: h\n  port: 1\n";

  test.each([
    [
      "c.json",
      '{"string":"7.30","bigint":"9007199254740993","date":"2024-05-25","list":["é"],"stringLast":"5","db.host":"h","db":{"port":1}}',
    ],
    [
      "c.toml",
      'string = "7.30"\nbigint = 9007199254740993\ndate = 2024-05-25\nlist = ["é"]\nstring-last = "5"\n[db]\nhost = "h"\nport = 1\n',
    ],
    ["c.yaml", yaml],
    ["marked.yml", `\uFEFF${yaml.replaceAll("\n", "\r\n")}`],
    ["wide.yml", Buffer.from(`\uFEFF${yaml}`, "utf16le")],
  ])("%s is read", async (name, content) => expect((await withConfig(name, content)).stdout).toBe(expected));

  test("may have a section for each command", async () => {
    const config = "port = 1\nnumber = 1\n[show.every]\nport = 2\n[show.inferred]\ncount = 4\n";
    expect((await withConfig("c.toml", config)).stdout).toBe("{ number: 1, port: 2 }\n");
  });

  test.each([
    ["c.json", '{"port": "x"}', '"x" from "port" in c.json: expected an integer.'],
    ["c.json", '{"prot": 1}', 'Unknown key "prot" in c.json. Did you mean "port"?'],
    ["c.json", '{"string": 7.30}', "expected text, in quotes"],
    ["c.json", '{"bigint": 9.007199254740993e15}', "in quotes when it is this large"],
    ["c.json", '{"port": 1,\n"port": 2}', "c.json:2:1 is not valid JSON: this key is repeated"],
    ["c.json", '{"stringLast": 1, "string-last": 2}', 'repeats "stringLast"'],
    ["c.json", '{"__proto__": {"port": 1}}', 'Unknown key "__proto__"'],
    ["c.json", "[1]", "must hold keys"],
    ["c.json", '{"secret": hunter2}', "c.json:1:12 is not valid JSON"],
    ["c.yaml", "port: 1\nport: 2", "c.yaml:2:1 is not valid YAML: this key is repeated"],
    ["c.toml", "\n", "is empty"],
    ["c.toml", "\nsecret = hunter2", "c.toml:2:"],
    ["c.yaml", "secret: hunter2\n  b: 1", "is not valid YAML"],
    ["c.yaml", "secret: [hunter2, 1]", 'Invalid value from "secret"'],
    ["c.yaml", Buffer.from("string: caf\xe9", "latin1"), "Save it as UTF-8"],
    ["c.ini", "port=1", "Cannot tell the format"],
    ["big.json", " ".repeat(5_000_000), "too large"],
  ])("%s is refused (%#)", async (name, content, message) => {
    const { status, stderr } = await withConfig(name, content);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).not.toContain("hunter2");
  });

  test("that is missing is named", async () => {
    expect((await run(["show", "every", "--config", "none.json"])).stderr).toContain("none.json: no such file");
  });
});
