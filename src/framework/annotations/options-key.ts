/** Under which `command` keeps a function's options. A registered symbol, so that another copy of mytool finds them. */
export const OPTIONS_KEY = Symbol.for("mytool.options");
