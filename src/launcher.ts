// What bin/run.js loads: runs the process's command line against mytool's own build.
import { SERVICES } from "./entry/services.js";
import { findHome } from "./framework/runtime/program/package.js";
import { launchProgram } from "./framework/runtime/run/launch.js";

void launchProgram(findHome(), SERVICES);
