// What the `bin` of an author's own CLI loads, as dist/mytool/runtime/cli.mjs.
import { launchProgram } from "../framework/runtime/run/launch.js";
import { SERVICES } from "./services.js";

// Inside an executable that Bun compiled, this module's folder is Bun's own, and holds none of the build.
if (/^file:\/\/\/(\$bunfs|B:\/(~|%7E)BUN)\//.test(import.meta.url)) void import("./bun-executable.js");
else void launchProgram(process.getBuiltinModule("node:path").join(import.meta.dirname, "../../.."), SERVICES);
