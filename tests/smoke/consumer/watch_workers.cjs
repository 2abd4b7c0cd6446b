// Loaded before the command. It reports the first message from a worker, so that a test can tell that the command did
// not fall back to reading on the main thread.
const { writeSync } = require("node:fs");
const { Worker } = require("node:worker_threads");

let hasAnswered = false;
const { emit } = Worker.prototype;
Worker.prototype.emit = function (event, ...args) {
  if (event === "message" && !hasAnswered) {
    hasAnswered = true;
    writeSync(2, "A worker answered\n");
  }
  return emit.call(this, event, ...args);
};
