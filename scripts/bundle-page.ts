// Bundles the browser form's page into one module of text, which the `gui` command imports as `#form-page`.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "src/framework/frontends/form/page";

/** Bundles a script or a style sheet, under the licence of each package that went into it. */
async function minify(name: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${FOLDER}/${name}`],
    bundle: true,
    minify: true,
    format: "esm",
    charset: "utf8",
    target: ["chrome111", "firefox115", "safari16.4"],
    metafile: true,
    write: false,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].map((folder) => {
    const licence = readFileSync(`${folder}/LICENSE`, "utf8").trim();
    return `/*! ${folder.split("node_modules/").at(-1)}\n\n${licence}\n*/\n`;
  });
  return [...notices, ...outputFiles.map(({ text }) => text)].join("");
}

export async function bundlePage(): Promise<void> {
  const files = [
    ["", { type: "text/html; charset=utf-8", text: readFileSync(`${FOLDER}/index.html`, "utf8") }],
    ["icon.svg", { type: "image/svg+xml", text: readFileSync(`${FOLDER}/icon.svg`, "utf8") }],
    ["page.css", { type: "text/css; charset=utf-8", text: await minify("styles/index.css") }],
    ["page.js", { type: "text/javascript; charset=utf-8", text: await minify("main.ts") }],
  ];
  writeFileSync("dist/form-page.js", `export const PAGE_FILES = new Map(${JSON.stringify(files)});\n`);
}
