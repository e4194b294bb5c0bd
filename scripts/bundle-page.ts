// Bundles the browser form's page into one module of text, which the `gui` command imports as `#form-page`.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "src/framework/frontends/form/page";

async function minify(name: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [`${FOLDER}/${name}`],
    bundle: true,
    minify: true,
    format: "esm",
    charset: "utf8",
    target: ["chrome111", "firefox115", "safari16.4"],
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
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
