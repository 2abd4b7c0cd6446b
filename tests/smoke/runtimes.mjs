// The installed package, and its command, on each runtime.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { CATALOG } from "./consumer/features.mjs";
import { attempt, claim, claimsFrom, run } from "./support.mjs";
import { binOf, findChromium, findRuntimes } from "./tools.mjs";

const PAGE = '<!doctype html><title>Smoke test</title><body><script type="module" src="/page.mjs"></script>';
/** The page's Content-Security-Policy at each of its addresses. */
const POLICIES = { "/strict": "default-src 'self'", "/wasm": "default-src 'self' 'wasm-unsafe-eval'" };

/** Serves the page, the catalogue and the project's scripts on loopback. */
async function serve(project) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const send = (type, body, headers) =>
      response.writeHead(body ? 200 : 404, { "content-type": type, ...headers }).end(body);
    if (pathname in POLICIES) send("text/html", PAGE, { "content-security-policy": POLICIES[pathname] });
    else if (pathname === "/catalog.xml") send("application/xml", CATALOG);
    else send("text/javascript", await readFile(join(project, pathname)).catch(() => undefined));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

export async function launchChromium() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath: await findChromium(), args });
}

async function resultsInChromium(url) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    const crash = new Promise((_, reject) => page.on("pageerror", reject));
    return await Promise.race([crash, page.goto(url).then(() => page.locator("output").textContent())]);
  } finally {
    await browser.close();
  }
}

async function tryCommand({ path, label }, project, version) {
  const bin = binOf("@xylem/xml", "xylem", project);
  const xylem = (args, input) => attempt(path, [bin, ...args], { cwd: project, input });
  const done = (stdout) => ({ status: 0, stdout, stderr: "" });

  await claim(`${label}: xylem prints its version and no warning`, async () => {
    assert.deepEqual(await xylem(["--version"]), done(`${version}\n`));
  });
  await claim(`${label}: xylem selects fields from gzip on standard input`, async () => {
    const result = await xylem(["select", "//seed", "-f", "id=@id", "-f", "price=m:price", "--csv"], gzipSync(CATALOG));
    assert.deepEqual(result, done("id,price\ns1,2.5\ns2,4\n"));
  });
  await claim(`${label}: xylem formats`, async () => {
    assert.deepEqual(await xylem(["format"], "<a><b>é</b></a>"), done("<a>\n  <b>é</b>\n</a>\n"));
  });
  await claim(`${label}: xylem tells bad input from bad usage`, async () => {
    const missing = await xylem(["paths", "absent.xml"]);
    assert.deepEqual(missing, { status: 1, stdout: "", stderr: "absent.xml: Cannot read: no such file\n" });
    assert.equal((await xylem([])).status, 2);
  });
  await claim(`${label}: xylem prints the records of a gzip file that is cut short, then fails`, async () => {
    const { status, stdout, stderr } = await xylem(["select", "//@id"], gzipSync(CATALOG).subarray(0, -6));
    assert.deepEqual([status, stdout], [1, "s1\ns2\n"]);
    assert.match(stderr, /gzip data is damaged or cut short/);
  });
  await claim(`${label}: xylem runs the commands that load the other entry points`, async () => {
    assert.deepEqual(JSON.parse((await xylem(["json"], "<a><b>é</b></a>")).stdout), { a: { b: "é" } });
    assert.deepEqual(await xylem(["set", "/a/b", "é"], "<a><b>x</b></a>\n"), done("<a><b>é</b></a>\n"));
  });
  await claim(`${label}: xylem --jobs reads a file in workers, from either build`, async () => {
    // The file is large enough for five jobs. With that many, the main thread leaves all the reading to workers.
    const ids = Array.from({ length: 32_000 }, (_, id) => `${id}\n`);
    const records = ids.map((id) => `<b id="${id.trim()}">${"x".repeat(1000)}</b>`);
    await writeFile(join(project, "wide.xml"), `<a>${records.join("")}</a>`);
    for (const main of [bin, bin.replace(/script(?=.src.cli)/, "esm")]) {
      const args = ["--require", "./watch_workers.cjs", main, "select", "/a/b/@id", "wide.xml", "--jobs", "5"];
      const { status, stdout, stderr } = await attempt(path, args, { cwd: project });
      assert.deepEqual([status, stdout === ids.join(""), stderr], [0, true, "A worker answered\n"]);
    }
  });
  await claim(`${label}: xylem ends quietly when its pipe is closed`, async () => {
    // The root element is never closed, so the command would fail if it kept reading to the end.
    await writeFile(join(project, "long.xml"), "<a>" + "<b>some text</b>".repeat(500_000));
    const child = spawn(path, [bin, "select", "//b", "long.xml"], { cwd: project });
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    assert.deepEqual([status, stderr], [0, ""]);
  });
  await claim(`${label}: xylem prints the same on worker threads`, async () => {
    const items = Array.from({ length: 20_000 }, (_, id) => `<item id="${id}">${"text ".repeat(200)}</item>`);
    await writeFile(join(project, "large.xml"), `<list>${items.join("\n")}</list`);
    const args = ["select", "//item/@id", "large.xml", "large.xml"];
    // With more than four jobs, the main thread reads nothing itself.
    assert.deepEqual(await xylem([...args, "--jobs", "5"]), await xylem(args));
  });
  await claim(`${label}: a closed pipe or Ctrl-C ends xylem and its threads`, async () => {
    const endings = [[(child) => child.stdout.destroy(), 0, null], [(child) => child.kill("SIGINT"), null, "SIGINT"]];
    for (const [end, ...exit] of endings) {
      const child = spawn(path, [bin, "select", "//item", "large.xml", "--jobs", "3"], { cwd: project });
      child.stdout.once("data", () => end(child));
      assert.deepEqual(await Promise.all([text(child.stderr), once(child, "exit")]), ["", exit]);
    }
  });
}

export async function tryRuntimes(project, version) {
  const { server, origin } = await serve(project);
  try {
    for (const runtime of Object.values(await findRuntimes())) {
      for (const [way, script] of [["import", "import.mjs"], ["require", "require.cjs"]]) {
        const results = () => run(runtime.path, [script, `${origin}/catalog.xml`], { cwd: project });
        await claimsFrom(`${runtime.label}, ${way}`, results);
      }
      await tryCommand(runtime, project, version);
    }
    for (const [path, policy] of Object.entries(POLICIES)) {
      await claimsFrom(`chromium, ${policy}`, () => resultsInChromium(origin + path));
    }
  } finally {
    server.closeAllConnections();
    server.close();
  }
}
