export { launch } from "./framework/run/launch.js";
