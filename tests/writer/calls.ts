/** Random calls, good and bad, and a model of what they mean that shares no code with the writers. */
import fc from "fast-check";
import type { XmlAttributes } from "../../writer.ts";

// deno-lint-ignore no-explicit-any
export type Call = [method: string, ...args: any[]];

/** An element with its namespace and attributes, `["/"]`, or text, a comment or an instruction. */
export type Item = [kind: string, ...rest: unknown[]];

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, weight = 12) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
const seldom = <T>(value: fc.Arbitrary<T>) => mostly<T | undefined>(fc.constant(undefined), value, 3);

const awkward = fc.constantFrom(
  ..."<>&\"' \t\n\r-?]a\x7F\x85é€\u2028\uFEFF\uFFFD😀",
  "]]>",
  "?>",
  "&amp;",
  "\r\n",
  "plain ".repeat(20),
);
const anyUnit = fc.oneof(fc.constantFrom("\0", "\uD83D", "\uDE00", "\uFFFF"), fc.nat(0xffff).map(String.fromCharCode));
const text = fc.string({ unit: mostly(awkward, anyUnit, 40), maxLength: 6 });
const name = mostly(
  fc.constantFrom("a", "b", "c", "p:a", "q:a", "é", "𐐀", "__proto__", "xml:space", "xmlns:p", "xmlns"),
  text,
);
const prefix = mostly(fc.constantFrom("p", "q", ""), fc.constantFrom("xml", "xmlns", "1", "p:q"));
const uri = mostly(fc.constantFrom("u", "v", 'u&<"\té'), fc.constantFrom("", "http://www.w3.org/XML/1998/namespace"));
const declares = (name: string) => name.startsWith("xmlns");

/** A namespace declaration gets a URI and not random text, because saxes, which reads the output, trims its value. */
const attribute = fc.tuple(name, text, uri).map(([name, text, uri]) => [name, declares(name) ? uri : text] as const);
const attributes = fc.array(
  fc.tuple(attribute, seldom(fc.record({ uri: seldom(uri) })))
    .map(([[name, value], described]) => [name, described ? { value, ...described } : value] as const),
  { maxLength: 3 },
).map(Object.fromEntries);

const call = (method: string, weight: number, ...args: fc.Arbitrary<unknown>[]) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(method), ...args) as fc.Arbitrary<Call>,
});
const options = fc.record({
  prefix: seldom(prefix),
  uri: seldom(uri),
  attributes: seldom(attributes),
  selfClosing: seldom(fc.boolean()),
  comment: seldom(text),
});
const prolog = [
  call("writeStartDocument", 1, fc.constant("1.0"), fc.constant(undefined), seldom(fc.boolean())),
  call("writeDocType", 1, fc.record({ name, systemId: seldom(text) })),
];
const anyCall = fc.oneof(
  ...prolog,
  call("writeStartElement", 12, name, fc.option(options, { nil: undefined })),
  call("writeEndElement", 5),
  call("writeElement", 6, name, seldom(attributes), fc.option(text, { nil: undefined })),
  { weight: 6, arbitrary: attribute.map((args): Call => ["writeAttribute", ...args]) },
  call("writeAttribute", 3, fc.constantFrom("a", "b"), uri, prefix),
  call("writeNamespace", 6, prefix, uri),
  call("writeCharacters", 5, text),
  call("writeCData", 3, text),
  call("writeComment", 2, text),
  call("writeProcessingInstruction", 2, name, text),
);

export const calls: fc.Arbitrary<Call[]> = fc
  .tuple(fc.array(fc.oneof(...prolog), { maxLength: 2 }), fc.array(anyCall, { maxLength: 40, size: "max" }))
  .map((parts) => parts.flat());

interface Named {
  name: string;
  /** The namespace, if the call gave one explicitly. */
  uri?: string;
}

interface Element extends Named {
  parent?: Element;
  declared: Map<string, string>;
  attributes: (Named & { value: string })[];
}

const prefixOf = (name: string) => name.includes(":") ? name.split(":")[0] : "";
const localOf = (name: string) => name.split(":").at(-1)!;
const qualified = (name: string, prefix?: string) => prefix && prefixOf(name) !== prefix ? `${prefix}:${name}` : name;

/** Is given the calls that a writer accepted, and works out the items that a parser should find in the output. */
export class Model {
  readonly #items: (Item | Element)[] = [];
  #open?: Element;
  isDocument = false;

  apply([method, ...args]: Call): void {
    if (method === "writeStartDocument" || method === "writeDocType") this.isDocument = true;
    else if (method === "writeStartElement") {
      const { prefix, uri, attributes, selfClosing, comment } = args[1] ?? {};
      if (comment !== undefined) this.#items.push(["comment", comment]);
      this.#start(qualified(args[0], prefix), uri, attributes);
      if (selfClosing) this.#end();
    } else if (method === "writeElement") {
      this.#start(args[0], undefined, args[1]);
      this.#items.push(["text", args[2] ?? ""]);
      this.#end();
    } else if (method === "writeEndElement") this.#end();
    else if (method === "writeEndDocument") { while (this.#open) this.#end(); }
    else if (method === "writeAttribute") this.#attribute(qualified(args[0], args[2]), args[1]);
    else if (method === "writeNamespace") this.#open!.declared.set(args[0], args[1]);
    else if (method === "writeComment") this.#items.push(["comment", args[0]]);
    else if (method === "writeProcessingInstruction") this.#items.push(["instruction", ...args]);
    else this.#items.push(["text", args[0]]);
  }

  items(): Item[] {
    return this.#items.map((item): Item => {
      if (Array.isArray(item)) return item;
      const attributes = item.attributes.map((
        { name, uri, value },
      ) => [uri ?? (prefixOf(name) && lookUp(item, name)), localOf(name), value]);
      return ["element", item.name, item.uri ?? lookUp(item, item.name), attributes];
    });
  }

  #start(name: string, uri?: string, attributes: XmlAttributes = {}): void {
    this.#items.push(this.#open = { name, uri, parent: this.#open, declared: new Map(), attributes: [] });
    if (uri !== undefined) this.#open.declared.set(prefixOf(name), uri);
    for (const [key, given] of Object.entries(attributes)) {
      if (typeof given === "string") this.#attribute(key, given);
      else this.#attribute(key, given!.value, given!.uri || undefined);
    }
  }

  #attribute(name: string, value: string, uri?: string): void {
    const { declared, attributes } = this.#open!;
    if (declares(name)) return void declared.set(name === "xmlns" ? "" : localOf(name), value);
    if (uri !== undefined && prefixOf(name)) declared.set(prefixOf(name), uri);
    attributes.push({ name, uri, value });
  }

  #end(): void {
    this.#items.push(["/"]);
    this.#open = this.#open!.parent;
  }
}

function lookUp(element: Element | undefined, name: string): string {
  if (!element) return prefixOf(name) === "xml" ? "http://www.w3.org/XML/1998/namespace" : "";
  return element.declared.get(prefixOf(name)) ?? lookUp(element.parent, name);
}
