// Runs each sync that its parent asks for, with the given settings of the fake drive.
// CommonJS, because the kill tests start many of these, and `require` loads a module sooner than `import`.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { synchronizeFolder } = require("../../../../dist/sync.js");

let run = 0;
process.on("message", async ({ source, destination, options, settings }) => {
  const messages = [];
  const tell = (message) => messages.push(message);
  const context = {
    signal: new AbortController().signal,
    log: tell,
    warn: tell,
    fail: tell,
    progress() {},
    confirm() {},
  };
  Object.assign(process.env, settings, { DRIVE_RUN: ++run });
  const answer = await synchronizeFolder(source, destination, options, context).then(
    (operations) => ({ operations }),
    (error) => ({ operations: [], error: error.message }),
  );
  for (const name of Object.keys(settings)) delete process.env[name];
  process.send({ ...answer, messages });
});
