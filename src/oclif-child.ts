// A process of its own for oclif's work on plugins, which prints as it likes and imports code that may exit or hang.
import { serveRequest } from "./framework/oclif/serve-request.js";

await serveRequest(process.argv[2] ?? "");
