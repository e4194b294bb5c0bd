// What the `bin` of an author's own CLI loads, as dist/mytool/runtime/cli.mjs.
import { launch } from "../launcher.js";

void launch(new URL("../../../", import.meta.url));
