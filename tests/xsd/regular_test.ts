// Checks patterns and content models on seeded random expressions. The oracle is a simple automaton in which every
// counted repeat is written out, as `aaa` for `a{3}`. XSD_ROUNDS sets how many expressions are tried.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type Random, seeded } from "../../bench/harness/documents.ts";
import { XsdError } from "../../src/xsd/mod.ts";
import { Pattern } from "../../src/datatypes/pattern/pattern.ts";
import { assertCodes, assertRefused, load, restricted, root } from "./support.ts";

interface Model {
  id: number;
  kind: string;
  parts: Model[];
  min: number;
  max: number;
}

const COUNTS = [[1, 1], [1, 1], [0, 1], [0, Infinity], [1, Infinity], [2, 2], [2, 2], [3, 3], [1, 2], [2, 3], [0, 2], [
  2,
  Infinity,
]];
const ROUNDS = Number(Deno.env.get("XSD_ROUNDS") ?? 400);
let ids = 0;

function modelOf(random: Random, depth: number): Model {
  const [min, max] = COUNTS[random(COUNTS.length)];
  if (depth === 0 || (depth < 3 && random(3) === 0)) return { id: ids++, kind: "abc"[random(3)], parts: [], min, max };
  const parts = Array.from({ length: 1 + random(2) }, () => modelOf(random, depth - 1));
  return { id: ids++, kind: random(2) ? "sequence" : "choice", parts, min, max };
}

function asPattern({ kind, parts, min, max }: Model): string {
  const body = parts.length === 0 ? kind : `(${parts.map(asPattern).join(kind === "choice" ? "|" : "")})`;
  return `${body}{${min},${max === Infinity ? "" : max}}`;
}

function asParticle({ kind, parts, min, max }: Model): string {
  const occurs = `minOccurs="${min}" maxOccurs="${max === Infinity ? "unbounded" : max}"`;
  return parts.length === 0
    ? `<element name="${kind}" ${occurs}/>`
    : `<${kind} ${occurs}>${parts.map(asParticle).join("")}</${kind}>`;
}

/** A state in Thompson's construction. A node with a `leaf` consumes that leaf's letter; any other consumes nothing. */
interface Node {
  leaf?: Model;
  next: Node[];
}

function unroll(model: Model, end: Node): Node {
  const round = (then: Node): Node => {
    if (model.parts.length === 0) return { leaf: model, next: [then] };
    if (model.kind === "choice") return { next: model.parts.map((part) => unroll(part, then)) };
    return model.parts.reduceRight((next, part) => unroll(part, next), then);
  };
  let start: Node = { next: [end] };
  if (model.max === Infinity) start.next.push(round(start));
  else for (let i = model.min; i < model.max; i++) start = { next: [end, round(start)] };
  for (let i = 0; i < model.min; i++) start = round(start);
  return start;
}

function closure(nodes: Node[]): Node[] {
  const reached = new Set(nodes);
  for (const { leaf, next } of reached) if (!leaf) next.forEach((node) => reached.add(node));
  return [...reached].filter(({ leaf, next }) => leaf || next.length === 0);
}

function after(state: Node[], letter: string): Node[] {
  return closure(state.filter(({ leaf }) => leaf?.kind === letter).map(({ next }) => next[0]));
}

function isAmbiguous(start: Node[]): boolean {
  const numbers = new Map<Node, number>();
  const keyOf = (state: Node[]) =>
    state.map((node) => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1).sort().join();
  const states = new Map([[keyOf(start), start]]);
  for (const state of states.values()) {
    for (const letter of "abc") {
      if (new Set(state.map(({ leaf }) => leaf).filter((leaf) => leaf?.kind === letter)).size > 1) return true;
      const next = after(state, letter);
      if (!states.has(keyOf(next))) states.set(keyOf(next), next);
    }
  }
  return false;
}

/** Words that mostly keep to the model, each with the oracle's verdict. */
function* wordsOf(start: Node[], random: Random): Generator<[string, boolean]> {
  for (let [word, state] = ["", start]; word.length < 24 && state.length > 0;) {
    const letter = (random(12) ? state[random(state.length)].leaf?.kind : undefined) ?? "abc"[random(3)];
    yield [word += letter, (state = after(state, letter)).some(({ leaf }) => !leaf)];
  }
  yield ["", start.some(({ leaf }) => !leaf)];
}

describe("patterns", () => {
  const matches = (source: string, text: string) => new Pattern([source]).matches(text, 0, text.length);

  it("match what the oracle does", () => {
    const random = seeded(1);
    for (let round = 0; round < ROUNDS; round++) {
      const model = modelOf(random, 3);
      const pattern = new Pattern([asPattern(model)]);
      for (const [word, expected] of wordsOf(closure([unroll(model, { next: [] })]), random)) {
        assertEquals(pattern.matches(word, 0, word.length), expected, `${asPattern(model)} on ${word}`);
      }
    }
  });

  for (
    const [source, yes, no] of [
      ["^a$", "^a$", "a"],
      [".", "🌲", "\n"],
      ["[a-z-[aeiou]]+", "xyz", "xaz"],
      ["[^a-c-[x]]", "y", "x"],
      ["[-a][a-]", "--", "b-"],
      ["\\d\\D\\s\\S", "٣x\ty", "3x\u00a0y"],
      ["\\w+", "é1+", "a_b"],
      ["\\i\\c*", "_a-1", "1a"],
      ["\\p{Lu}\\P{L}", "Ä1", "Äa"],
      ["\\p{IsGreek}\\p{IsGothic}", "λ𐌰", "λa"],
      ["a|", "", "b"],
      ["a{0}b", "b", "ab"],
    ]
  ) {
    it(`${source} matches ${JSON.stringify(yes)}`, () =>
      assertEquals([matches(source, yes), matches(source, no)], [true, false]));
  }

  for (
    const source of [
      "(a",
      "a)",
      "[a",
      "[]",
      "a**",
      "a+?",
      "(?:a)",
      "a{2,1}",
      "a{,2}",
      "[b-a]",
      "[a-c-e]",
      "\\b",
      "\\p{Foo}",
    ]
  ) {
    it(`${source} is refused`, () => {
      assertRefused(
        () => load(restricted("T", "xs:string", `<pattern value="${source}"/>`)),
        /The pattern .* is not valid: ./,
      );
    });
  }

  it("never backtrack, and count without writing out", () => {
    assert(!matches("(a*)*b", "a".repeat(1e6)));
    assert(!matches("(a|aa){1,1000000}b", "a".repeat(5000)));
    assertEquals([299, 300, 301].map((length) => matches("(a{1,300}b{0,900})", "a".repeat(length))), [
      true,
      true,
      false,
    ]);
    assertEquals([19_999, 20_000, 20_001].map((length) => matches("é{20000}", "é".repeat(length))), [
      false,
      true,
      false,
    ]);
  });
});

describe("content models", () => {
  it("are ambiguous just where the oracle finds them so, and otherwise match what it does", () => {
    const random = seeded(2);
    let unambiguous = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const model = modelOf(random, 3);
      const start = closure([unroll(model, { next: [] })]);
      let xsd;
      try {
        xsd = load(root(asParticle(model)));
      } catch (error) {
        if (!(error instanceof XsdError && error.reason.includes("ambiguous"))) throw error;
      }
      assertEquals(xsd === undefined, isAmbiguous(start), asPattern(model));
      if (xsd === undefined) continue;
      unambiguous++;
      for (const [word, expected] of wordsOf(start, random)) {
        const { valid } = xsd.validateSync(`<r>${word.replace(/./g, "<$&/>")}</r>`);
        assertEquals(valid, expected, `${asPattern(model)} on ${word}`);
      }
    }
    assert(unambiguous > ROUNDS / 4 && unambiguous < ROUNDS * 3 / 4);
  });

  it("count beyond the states that are kept", () => {
    const xsd = load(root('<sequence><element name="a" minOccurs="2000" maxOccurs="2001"/></sequence>'));
    const verdicts = [1999, 2000, 2001, 2002].map((count) => xsd.validateSync(`<r>${"<a/>".repeat(count)}</r>`).valid);
    assertEquals(verdicts, [false, true, true, false]);
  });

  it("take nested counts of a million", () => {
    const million = 'maxOccurs="1000000"';
    const xsd = load(
      root(
        `<sequence ${million}><choice ${million}><element name="a" ${million}/><element name="b"/></choice></sequence>`,
      ),
    );
    assertCodes(xsd, { [`<r>${"<a/>".repeat(3000)}</r>`]: "", "<r/>": "missing_element" });
  });

  it("take the children of xs:all in any order, each once", () => {
    assertCodes(load(root('<all minOccurs="0"><element name="a"/><element name="b" minOccurs="0"/></all>')), {
      "<r/>": "",
      "<r><b/><a/></r>": "",
      "<r><b/></r>": "missing_element",
      "<r><a/><a/></r>": "unexpected_element",
    });
  });
});
