/** Hostile inputs, each with the limit that must stop it. The tests and the benchmark of the limits share them. */

export interface Attack {
  limit: string;
  input(): string | Iterable<Uint8Array>;
}

function times(count: number, part: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => part(index)).join("");
}

/** Entities `e0` to `e12`, each of which uses the one before it ten times. */
function tower(base: string): string {
  return `<!ENTITY e0 "${base}">${times(12, (i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`)}`;
}

/**
 * Like `tower`, with parameter entities. The internal subset allows `%e0;` between declarations but not in an entity's
 * value, so the values have `&#37;e0;`, which becomes a reference only when the entity is expanded.
 */
function parameterTower(base: string): string {
  return `<!ENTITY % e0 "${base}">${times(12, (i) => `<!ENTITY % e${i + 1} "${`&#37;e${i};`.repeat(10)}">`)}`;
}

function expanding(subset: () => string, root: () => string): Attack {
  return { limit: "maxEntityExpansion", input: () => `<!DOCTYPE r [${subset()}]>${root()}` };
}

function endless(limit: string, start: string, filler: string): Attack {
  return {
    limit,
    *input() {
      const encoder = new TextEncoder();
      const chunk = encoder.encode(filler.repeat(65536 / filler.length));
      yield encoder.encode(start);
      while (true) yield chunk;
    },
  };
}

const WIDE = () => `<!ENTITY e "${"x".repeat(100_000)}">`;

export const ATTACKS: Record<string, Attack> = {
  "nested entities": expanding(() => tower("ha"), () => "<r>&e12;</r>"),
  "nested entities in an attribute": expanding(() => tower("ha"), () => '<r a="&e12;"/>'),
  "nested entities in a default": expanding(() => `${tower("ha")}<!ATTLIST r a CDATA "&e12;">`, () => "<r/>"),
  "nested entities with markup": expanding(() => tower("<a/>"), () => "<r>&e12;</r>"),
  "nested empty entities": expanding(() => tower(""), () => "<r>&e12;</r>"),
  "nested empty entities in an attribute": expanding(() => tower(""), () => '<r a="&e12;"/>'),
  "nested parameter entities": expanding(() => `${parameterTower("<!-- -->")}%e12;`, () => "<r/>"),
  "nested empty parameter entities": expanding(() => `${parameterTower("")}%e12;`, () => "<r/>"),
  "a wide entity": expanding(WIDE, () => `<r>${"&e;".repeat(100_000)}</r>`),
  "a wide entity in attributes": expanding(WIDE, () => `<r>${'<a b="&e;"/>'.repeat(100_000)}</r>`),
  "a long attribute default": expanding(
    () => `<!ATTLIST a b CDATA "${"x".repeat(100_000)}">`,
    () => `<r>${"<a/>".repeat(100_000)}</r>`,
  ),
  "many empty attribute defaults": expanding(
    () => `<!ATTLIST a${times(5000, (i) => ` b${i} CDATA ""`)}>`,
    () => `<r>${"<a/>".repeat(100_000)}</r>`,
  ),
  "a million levels": { limit: "maxDepth", input: () => "<a>".repeat(1e6) + "</a>".repeat(1e6) },
  "100,000 attributes": { limit: "maxAttributes", input: () => `<r${times(1e5, (i) => ` a${i}=""`)}/>` },
  "100,000 namespace declarations": {
    limit: "maxAttributes",
    input: () => `<r${times(1e5, (i) => ` xmlns:p${i}="u"`)}/>`,
  },
  "endless text": endless("maxTokenLength", "<r>", "text "),
  "endless non-ASCII text": endless("maxTokenLength", "<r>", "text text text я"),
  "endless references": endless("maxTokenLength", "<r>", "&amp;"),
  "an endless name": endless("maxTokenLength", "<", "n"),
  "an endless tag": endless("maxTokenLength", "<r", " "),
  "an endless attribute value": endless("maxTokenLength", '<r a="', "v>"),
  "an endless comment": endless("maxTokenLength", "<r><!--", "c->"),
  "an endless CDATA section": endless("maxTokenLength", "<r><![CDATA[", "c]>"),
  "an endless instruction": endless("maxTokenLength", "<r><?p ", "data>"),
  "an endless declaration": endless("maxTokenLength", "<?xml ", " "),
  "an endless DOCTYPE of new entities": {
    limit: "maxTokenLength",
    *input() {
      const encoder = new TextEncoder();
      const chunk = encoder.encode(times(2000, (i) => `<!ENTITY e0000-${i} "]>">`));
      const places = [...chunk.keys()].filter((at) => chunk[at] === "e".charCodeAt(0));
      yield encoder.encode("<!DOCTYPE r [");
      for (let round = 0;; round++) {
        const digits = encoder.encode(round.toString(10).padStart(4, "0"));
        for (const at of places) for (let i = 0; i < 4; i++) chunk[at + 1 + i] = digits[i];
        yield chunk;
      }
    },
  },
  "an endless DOCTYPE": endless("maxTokenLength", "<!DOCTYPE r [", "<!-- a comment -->"),
};

// The messages below are legal and within all limits. They aim at what outlives a call.

const listing = (names: string[]) => `<r>${names.map((name) => `<${name}/>`).join("")}</r>`;

export function manyNames(count: number, stem = "filler"): string {
  return listing(Array.from({ length: count }, (_, index) => stem + index));
}

/** The name that the next two messages crowd out. */
export const VICTIM = "purchase_order_line_item_reference_number";

/** Takes all the slots that `VICTIM` could have in the tokenizer's hash table. */
export function crowding(): string {
  // Under a hash that multiplies by 31, one less in a character makes up for 31 more in the next.
  const [a, b, c] = [...VICTIM.slice(-3)].map((letter) => letter.charCodeAt(0));
  const ending = (k: number) => String.fromCharCode(a - 1, b + 31 - k, c + 31 * k);
  return listing([10, 11, 12, 13, 14, 15, 16, 17].map((k) => VICTIM.slice(0, -3) + ending(k)));
}

/** The same for the kernel, whose hash skips the ninth byte of a name that has at least 26. */
export function crowdingTheKernel(): string {
  return listing([..."01234567"].map((digit) => VICTIM.slice(0, 8) + digit + VICTIM.slice(9)));
}

/** A message of about 1.3 kB whose element is in a namespace of its own, of 5 million characters. */
export function longNamespace(k: number): string {
  const entities = `<!ENTITY a "${"x".repeat(500)}"><!ENTITY b "${"&a;".repeat(100)}">`;
  return `<!DOCTYPE order [${entities}]><order><n${k} xmlns="urn:${k}:${"&b;".repeat(100)}"/></order>`;
}
