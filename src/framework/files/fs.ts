/**
 * `node:fs`, without the cost of importing it. An `import` of a built-in module evaluates all of its lazy getters,
 * which here loads the streams and `fs/promises`: a few milliseconds of every start-up.
 */
export const fs = process.getBuiltinModule("node:fs");
