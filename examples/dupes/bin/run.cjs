#!/usr/bin/env node
require("../dist/mytool/runtime/cli.mjs");
