// Loaded before the command, to show that it did not read on without its workers.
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
