export { launch } from "./framework/runtime/run/launch.js";
