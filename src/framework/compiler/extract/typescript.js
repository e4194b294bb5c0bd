// Import `ts` from here. An import of "ts-morph" would load the compiler a second time, and without its code cache.
export { compiler as ts } from "./load-compiler.js";
