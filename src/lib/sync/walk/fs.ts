/** `node:fs`. An `import` of it would load the streams too, which `ls` has no use for and would pay for at start-up. */
export const fs = process.getBuiltinModule("node:fs");
