/** Loads ora at once, not by `import()`: a command that reports progress from a busy loop never lets a promise settle. */
function loadOra(): typeof import("ora").default {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (require("ora") as typeof import("ora")).default;
}

export = loadOra;
