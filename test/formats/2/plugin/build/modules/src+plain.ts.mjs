// @ts-nocheck
const require = process.getBuiltinModule("node:module").createRequire(import.meta.url); const __source = import.meta;
import "./chunk-DDXAR37D.mjs";

// src/plain.ts
function hello() {
  return "hello";
}
export {
  hello
};
