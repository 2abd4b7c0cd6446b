/** The EN 16931 rules for UBL: an invoice beside SaxonJS and Saxon-HE, the time to load, and growth. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `Usage: node bench/schematron/run.mjs FOLDER [OPTION...]

FOLDER holds the authority's compiled rules, EN16931-UBL-validation.xslt. First run "npm run build", and "npm install"
in bench/schematron. Saxon-HE needs a JDK.

  --rules FILE    the same rules as Schematron (default: in FOLDER/../schematron)
  --invoice FILE  default: FOLDER/../examples/ubl-tc434-example1.xml
  --jar FILE      Saxon-HE (default: that of Debian's libsaxonhe-java)
  --seconds N     how long each contender runs (default 20)
  --only PATTERN  only some of: SaxonJS, Saxon-HE, load, growth`;

const { values: options, positionals: [folder] } = parseArgs({
  allowPositionals: true,
  options: {
    rules: { type: "string" },
    invoice: { type: "string" },
    jar: { type: "string", default: "/usr/share/java/Saxon-HE.jar" },
    seconds: { type: "string", default: "20" },
    only: { type: "string", default: "" },
  },
});
if (folder === undefined) {
  console.error(USAGE);
  process.exit(2);
}

// Node reads these certificates as it starts, which would add some 40 ms to each process that is timed.
delete process.env.NODE_EXTRA_CA_CERTS;
const require = createRequire(import.meta.url);
const XYLEM = new URL("../../npm/esm/src/schematron/mod.js", import.meta.url).href;
const stylesheet = resolve(folder, "EN16931-UBL-validation.xslt");
const rulesPath = resolve(options.rules ?? join(folder, "../schematron/EN16931-UBL-validation.sch"));
const rules = (await import(XYLEM)).loadSchematronSync(rulesPath, (path) => readFileSync(path));
// With a wrong total some rule fires, so that the contenders have something to agree on.
const invoice = readFileSync(options.invoice ?? join(folder, "../examples/ubl-tc434-example1.xml"), "utf8")
  .replace(/(<cbc:PayableAmount[^>]*>)[^<]*/, "$19999.99");

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
/** The first three quarters of the runs are for warming up. */
const warm = (times) => median(times.slice(Math.floor(times.length * 0.75)));
const verdict = (isMet, target) => `(target: ${target}; ${isMet ? "met" : "MISSED"})`;

function timeOf(run, seconds) {
  const times = [];
  for (const end = performance.now() + seconds * 1000; performance.now() < end;) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  return warm(times);
}

function compare(name, { milliseconds, svrl }, atLeast) {
  const bytes = new TextEncoder().encode(invoice);
  const own = timeOf(() => rules.validateSync(bytes), options.seconds);
  const ownIds = rules.validateSync(invoice).issues.map(({ id }) => id).sort().join();
  const peerIds = [...svrl.matchAll(/<svrl:failed-assert\s(?:\s*[\w:]+="[^"]*")*?\s*id="([^"]*)"/g)].map(([, id]) =>
    id
  );
  if (ownIds !== peerIds.sort().join()) throw new Error(`Xylem finds ${ownIds}, but ${name} finds ${peerIds}`);
  const ratio = milliseconds / own;
  const times = `${name} ${milliseconds.toFixed(2)} ms, Xylem ${own.toFixed(2)} ms, both find ${ownIds}`;
  console.log(`${times}: ${ratio.toFixed(1)} times as fast ${verdict(ratio >= atLeast, atLeast)}`);
}

function saxonJs() {
  const hash = createHash("sha256").update(readFileSync(stylesheet)).digest("hex").slice(0, 12);
  const compiled = join(tmpdir(), `xylem-bench-${hash}.sef.json`);
  if (!existsSync(compiled)) {
    execFileSync(process.execPath, [require.resolve("xslt3"), `-xsl:${stylesheet}`, `-export:${compiled}`, "-nogo"]);
  }
  const stylesheetInternal = JSON.parse(readFileSync(compiled, "utf8"));
  const run = (destination) => require("saxon-js").transform({ stylesheetInternal, sourceText: invoice, destination });
  return { milliseconds: timeOf(() => run("document"), options.seconds), svrl: run("serialized").principalResult };
}

function saxonHe() {
  const scratch = mkdtempSync(join(tmpdir(), "xylem-bench-"));
  try {
    const [program, path] = [fileURLToPath(new URL("SaxonTimes.java", import.meta.url)), join(scratch, "invoice.xml")];
    writeFileSync(path, invoice);
    const svrl = execFileSync("java", ["-cp", options.jar, program, stylesheet, path, options.seconds]).toString();
    return { milliseconds: warm(svrl.split("\n", 1)[0].trim().split(" ").map(Number)), svrl };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function load() {
  const program = `import { readFileSync } from "node:fs";
    const [module, path, invoice] = process.argv.slice(1);
    const start = performance.now();
    const rules = (await import(module)).loadSchematronSync(path, (path) => readFileSync(path));
    const loaded = performance.now();
    rules.validateSync(invoice);
    console.log(JSON.stringify([loaded - start, performance.now() - loaded]));`;
  const words = ["--input-type=module", "-e", program, XYLEM, rulesPath, invoice];
  const runs = Array.from({ length: 7 }, () => JSON.parse(execFileSync(process.execPath, words)));
  const [loading, first] = [0, 1].map((index) => Math.round(median(runs.map((run) => run[index]))));
  console.log(`Importing and loading in a new process: ${loading} ms ${verdict(loading < 300, "under 300")}`);
  console.log(`The first invoice after that: ${first} ms`);
}

function growth() {
  const [lines] = /<cac:InvoiceLine>[^]*<\/cac:InvoiceLine>/.exec(invoice);
  const count = lines.split("<cac:InvoiceLine>").length - 1;
  let before;
  for (const factor of [1, 10, 100, 1000]) {
    const xml = invoice.replace(lines, () => lines.repeat(factor));
    const time = timeOf(() => rules.validateSync(xml), options.seconds / 4);
    const ratio = before
      ? `, ${(time / before).toFixed(1)} times as long ${verdict(time <= 13 * before, "at most 13")}`
      : "";
    console.log(`${count * factor} lines: ${time.toFixed(2)} ms${ratio}`);
    before = time;
  }
}

const works = {
  "SaxonJS": () => compare("SaxonJS", saxonJs(), 30),
  "Saxon-HE": () => compare("Saxon-HE", saxonHe(), 1),
  load,
  growth,
};
for (const [name, work] of Object.entries(works)) if (new RegExp(options.only, "i").test(name)) work();
