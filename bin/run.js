#!/usr/bin/env node
// CommonJS, because `require` loads an ES module sooner than `import`, which reads each file through the thread pool.
const [major, minor] = process.versions.node.split(".").map(Number);
if (!(major > 22 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19))) {
  console.error(
    `mytool needs Node 20.19 or a later 20.x, or Node 22.13 or later. This is Node ${process.versions.node}.`,
  );
  process.exit(1);
}
require("../dist/launcher.js");
