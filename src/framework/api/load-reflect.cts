/** Puts reflect-metadata on the global `Reflect`. It takes a millisecond, so only options that hold a function pay for it. */
function loadReflect(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  require("reflect-metadata/lite");
}

export = loadReflect;
