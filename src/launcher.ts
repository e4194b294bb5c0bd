import { SERVICES } from "./entry/services.js";
import { launchProgram } from "./framework/runtime/run/launch.js";

/**
 * Runs the process's command line against a built package, and sets the exit code.
 *
 * @param root - The URL of the package's folder.
 */
export function launch(root: URL): Promise<void> {
  return launchProgram(root, SERVICES);
}
