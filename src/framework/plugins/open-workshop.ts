import type { Context } from "../annotations/context.js";
import { findHome } from "../build/home.js";
import { hostOf } from "../run/host.js";
import type { Workshop } from "./run-tool.js";

/** What a command of the framework needs in order to run npm, git and oclif. */
export function openWorkshop(context: Context): Workshop {
  const { signal, progress } = context;
  return { home: findHome(), env: hostOf(context).io.env, signal, announce: (label) => progress({ label }) };
}
