// `npm run perf -- packages` reports how many of ten packages' exported functions `mytool run PACKAGE` offers, and
// checks a sample of its results against calling the functions.
import { spawnSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";
import { extract } from "../../src/framework/compiler/extract/extract.js";
import { ts } from "../../src/framework/compiler/extract/typescript.js";
import { MYTOOL, scratchFolder } from "../measure.js";
import { SAMPLES, type Sample } from "./samples.js";

const GOAL = 0.9;
const root = process.cwd();
const env = { ...process.env, XDG_CACHE_HOME: scratchFolder() };

type Functions = Map<string, (...args: unknown[]) => unknown>;

/** The functions that the package has at run time, whatever its types say. A class is not counted as one. */
async function loadFunctions(name: string): Promise<Functions> {
  const module = (await import(name)) as { default?: object };
  const entries = [...Object.entries(module), ...Object.entries(module.default ?? {})];
  const functions = entries.filter(
    ([key, value]) => typeof value === "function" && !/^class\b/.test(String(value)) && key !== "module.exports",
  );
  return new Map(functions);
}

/** The names of the functions of which every overload requires a function. It does not ask mytool's own rules. */
function listCallbackTakers(program: ts.Program, path: string): string[] {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const module = file && checker.getSymbolAtLocation(file);
  if (module === undefined) throw new Error(`${path} is not a module`);
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals) ?? module;
  const isCallback = (parameter: ts.Symbol): boolean => {
    const { valueDeclaration: node } = parameter;
    if (node === undefined || !ts.isParameter(node) || checker.isOptionalParameter(node)) return false;
    const declared = checker.getTypeOfSymbol(parameter);
    const type = checker.getApparentType(
      checker.getNonNullableType(node.dotDotDotToken ? (declared.getNumberIndexType() ?? declared) : declared),
    );
    return (type.isUnion() ? type.types : [type]).every((part) => part.getCallSignatures().length > 0);
  };
  return checker
    .getTypeOfSymbol(whole)
    .getProperties()
    .filter((symbol) => {
      const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
      return signatures.length > 0 && signatures.every(({ parameters }) => parameters.some(isCallback));
    })
    .map((symbol) => symbol.name);
}

/** How the command's result differs from the function's, if it does. A date is compared by its instant. */
function checkSample(name: string, functions: Functions, [words, exportName, ...args]: Sample): string | undefined {
  const [node, ...launcher] = MYTOOL;
  const { stdout, stderr, status } = spawnSync(node, [...launcher, "run", name, ...words, "--json"], {
    env,
    encoding: "utf8",
  });
  const expected = JSON.stringify(functions.get(exportName)?.(...args));
  if (status === 0 && isDeepStrictEqual(JSON.parse(stdout), JSON.parse(expected))) return undefined;
  return `mytool run ${name} ${words.join(" ")} gave ${(stdout + stderr).trim()}, not ${expected}`;
}

function formatRow(name: string, counts: readonly number[]): string {
  const [, plain = 0, offered = 0] = counts;
  return `| ${name} | ${counts.slice(0, 3).join(" | ")} | ${((offered / plain) * 100).toFixed(1)}% | ${counts[3]} of ${counts[4]} |`;
}

console.log(
  "\n| package | functions | need no callback | are commands | share | results equal |\n|---|---|---|---|---|---|",
);
const notes: string[] = [];
let totals = [0, 0, 0, 0, 0];
for (const [name, samples] of Object.entries(SAMPLES)) {
  const options = {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    module: ts.ModuleKind.Preserve,
    customConditions: ["node"],
  };
  const path = ts.resolveModuleName(name, `${root}/index.ts`, options, ts.sys).resolvedModule?.resolvedFileName ?? name;
  const { commands, program } = await extract(
    { root, home: root, files: [path], tsconfig: undefined, unannotated: true },
    "mytool",
  );
  const functions = await loadFunctions(name);
  const takers = listCallbackTakers(program, path);
  const plain = [...functions.keys()].filter((key) => !takers.includes(key));
  const missing = plain.filter((key) => !commands.some(({ call }) => call.exportName === key));
  const wrong = samples.flatMap((sample) => checkSample(name, functions, sample) ?? []);
  const counts = [
    functions.size,
    plain.length,
    plain.length - missing.length,
    samples.length - wrong.length,
    samples.length,
  ];
  console.log(formatRow(name, counts));
  totals = totals.map((total, index) => total + (counts[index] ?? 0));
  notes.push(...(missing.length > 0 ? [`Not offered from ${name}: ${missing.join(", ")}`] : []), ...wrong);
  if (wrong.length > 0) process.exitCode = 1;
}
const isMet = (totals[2] ?? 0) / (totals[1] ?? 0) >= GOAL;
if (!isMet) process.exitCode = 1;
console.log(
  `${formatRow("all", totals)}\n\nThe goal of ${GOAL * 100}% is ${isMet ? "met" : "MISSED"}.\n${notes.join("\n")}`,
);
