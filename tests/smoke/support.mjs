// Runs and counts the smoke tests, each of which is called a claim, and runs other programs.
import { execFile } from "node:child_process";
import process from "node:process";

const tally = { passed: 0, failed: 0 };

export function record(claim, failure, note) {
  tally[failure ? "failed" : "passed"]++;
  console.log(`${failure ? "FAIL" : "ok  "} ${claim}${note ? ` (${note})` : ""}`);
  if (failure) console.log(failure.replace(/^/gm, "     "));
}

/** Prints the counts, and exits. */
export function finish() {
  console.log(`${tally.passed} passed, ${tally.failed} failed`);
  process.exit(tally.failed === 0 ? 0 : 1);
}

/** Runs one test. It may return a note to print. */
export async function claim(name, test) {
  try {
    const note = await test();
    record(name, null, typeof note === "string" ? note : undefined);
  } catch (error) {
    record(name, error.message);
  }
}

/** Records the results of `features.mjs` from another runtime or a browser. `fetchResults` gives them as JSON. */
export async function claimsFrom(place, fetchResults) {
  try {
    for (const [name, failure] of JSON.parse(await fetchResults())) record(`${place}: ${name}`, failure);
  } catch (error) {
    record(place, error.message);
  }
}

/** Resolves to the exit status and output of a program. */
export function attempt(program, args, { input, ...options } = {}) {
  // Windows starts npm and other .cmd files only through a shell.
  const shell = process.platform === "win32" && !program.endsWith(".exe");
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) => resolve({ status: error ? error.code ?? error.signal : 0, stdout, stderr });
    const { stdin } = execFile(program, args, { shell, timeout: 300_000, maxBuffer: 1 << 26, ...options }, done);
    stdin.on("error", () => {}).end(input);
  });
}

/** Resolves to the output of a program that must succeed. */
export async function run(program, args, options) {
  const { status, stdout, stderr } = await attempt(program, args, options);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}
