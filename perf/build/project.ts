// Packages of any number of annotated commands.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const COMMANDS_PER_FILE = 10;

/** The words that run one of the commands. Every package has it. */
export const SAMPLE = ["area1", "quote1", "Lyon"];

function writeMethod(area: number, index: number, bin: string): string {
  return `
  /**
   * Quotes delivery ${index} in area ${area}.
   *
   * @param city - Where the parcel goes.
   * @param boxes - How many boxes.
   * @param speed - How fast it travels.
   * @example
   * \`${bin} area${area} quote${index} Lyon --boxes 2 --speed express\`
   */
  @command({ parameters: { boxes: { minimum: 1 } } })
  quote${index}(city: string, boxes: Integer = 1, speed: "standard" | "express" = "standard", options: Options = {}) {
    return { city, price: boxes * (speed === "express" ? ${index + 12} : 6), ...options };
  }
`;
}

function writeClass(area: number, bin: string): string {
  return `import { command, topic, type FilePath, type Integer } from "mytool";

interface Options {
  /** Insures the parcel. */
  insured?: boolean;
  /** Labels to print. */
  labels?: FilePath[];
}

/** Parcels of area ${area}. */
@topic("area${area}")
export class Area${area} {${Array.from({ length: COMMANDS_PER_FILE }, (_, index) => writeMethod(area, index, bin)).join("")}}
`;
}

/** Writes a package that is not yet built, and gives its folder. A CLI's launcher is its `run.cjs`. */
export function writeProject(folder: string, kind: "plugin" | "cli", commands: number): string {
  const bin = kind === "cli" ? "parcels" : "mytool";
  const role = kind === "cli" ? { bin: "run.cjs" } : { oclif: { commands: "./dist/commands" } };
  const compilerOptions = { target: "es2023", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
  const files: Record<string, string> = {
    "package.json": JSON.stringify({ name: "parcels", version: "1.0.0", type: "module", files: ["dist"], ...role }),
    // tsc is spared the generated files, so that both read the same sources.
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"], exclude: ["src/commands"] }),
    "run.cjs": 'require("./dist/mytool/runtime/cli.mjs");\n',
  };
  for (let area = 0; area < commands / COMMANDS_PER_FILE; area++) files[`src/area${area}.ts`] = writeClass(area, bin);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/mytool"));
  symlinkSync(resolve("node_modules/@types"), join(folder, "node_modules/@types"));
  return folder;
}
