// Loaded by `loadProgram`, and only for a user who has plugins.
export { addPlugins } from "./framework/plugins/add-plugins.js";
