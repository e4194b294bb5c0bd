#!/usr/bin/env node
// CommonJS, because `require` loads an ES module sooner than `import`, which reads each file through the thread pool.
const { pathToFileURL } = require("node:url");
const { launch } = require("../dist/launcher.js");

launch(pathToFileURL(`${__dirname}/../`));
