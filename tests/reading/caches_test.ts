// What one message leaves in the caches must be small, and must not slow down later messages.
import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { emptyXmlEvents, xmlScanner } from "../../mod.ts";
import { Automaton } from "../../src/paths/automaton.ts";
import { PathNode } from "../../src/paths/node.ts";
import { Recent } from "../../src/syntax/recent.ts";
import { sharedNames } from "../../src/tokenizer/interned_names.ts";
import { crowding, crowdingTheKernel, manyNames, VICTIM } from "../support/attacks.ts";
import { eagerly, laneTokens } from "../support/lanes.ts";

const scan = (xml: string) => eagerly(() => xmlScanner(xml, emptyXmlEvents()));

function tokensOfTheKernel(xml: string) {
  const before = laneTokens();
  scan(xml);
  return laneTokens() - before;
}

describe("the shared table of names", () => {
  const message = `<r>${`<${VICTIM}/>`.repeat(100)}</r>`;

  for (const attack of [crowding, crowdingTheKernel]) {
    it(`recovers after one slow message from ${attack.name}`, () => {
      scan(manyNames(4100));
      scan(attack());
      assert(tokensOfTheKernel(message) < 10);
      assert(tokensOfTheKernel(message) > 190);
    });
  }

  it("is seldom replaced for a program whose own names collide", () => {
    scan(manyNames(4100));
    const tables = new Set();
    for (let i = 0; i < 600; i++) {
      scan(crowding().replace("</r>", `<${VICTIM}/></r>`));
      tables.add(sharedNames());
    }
    assert(tables.size > 1 && tables.size < 12);
  });

  it("is replaced after 65,536 readers", () => {
    scan(manyNames(4100));
    const table = sharedNames();
    table.readers = 65_535;
    assertStrictEquals(sharedNames(), table);
    scan("<r/>");
    assert(sharedNames() !== table);
  });
});

describe("an automaton", () => {
  /** The characters that it keeps after 4,000 names, each in a namespace of its own. */
  function keptOf(length: number, namespaces?: Record<string, string>) {
    scan(manyNames(4100));
    const table = sharedNames();
    const automaton = new Automaton(() => null, namespaces);
    const root = new PathNode(null);
    const target = root.addStep("child", "*", new PathNode(null));
    const start = automaton.stateOf([root]);
    for (let k = 0; k < 4000; k++) {
      const name = table.names[table.intern(`n${k}`)];
      assertEquals(automaton.step(start, "child", table, name, `urn:${k}:`.padEnd(length, "x")).nodes, [target]);
    }
    return start.uris.reduce((sum, uri) => sum + (uri.startsWith("urn:") ? uri.length : 0), 0);
  }

  it("keeps no namespace that it does not match by", () => assertEquals(keptOf(100), 0));
  it("keeps no long namespace", () => assertEquals(keptOf(5000, {}), 0));
  it("counts the namespaces that it keeps", () => {
    assertEquals(keptOf(100, {}), 400_000);
    assert(keptOf(4000, {}) <= 8 << 20);
  });
});

describe("a cache of recent keys", () => {
  it("starts afresh when it has too many keys or characters, and keeps no huge key", () => {
    const recent = new Recent<number>(2);
    const [long, longer, huge] = [70_000, 70_001, 200_000].map((length) => "k".repeat(length));
    const held = (...keys: string[]) => keys.map((key) => recent.get(key));
    ["a", "b", "c"].forEach((key, index) => recent.add(key, index));
    assertEquals(held("a", "b", "c"), [undefined, undefined, 2]);
    recent.add(long, 3);
    assertEquals(recent.add(huge, 4), 4);
    assertEquals(held("c", long, huge), [2, 3, undefined]);
    ["d", long, longer].forEach((key, index) => recent.add(key, index));
    assertEquals(held("d", long, longer), [undefined, undefined, 2]);
  });
});

describe("the caches of XPath 2.0 and the DOM", () => {
  it("keep neither a document nor a long namespace", () => {
    const script = fileURLToPath(new URL("../support/kept_by_queries.ts", import.meta.url));
    const args = ["run", "--no-config", "--v8-flags=--expose-gc", script];
    const { stdout, stderr } = spawnSync(Deno.execPath(), args, { encoding: "utf8" });
    assertEquals(stderr, "");
    const kept = Object.entries(JSON.parse(stdout));
    assertEquals(kept.filter(([, megabytes]) => megabytes > 5), []);
    assertEquals(kept.length, 5);
  });
});
