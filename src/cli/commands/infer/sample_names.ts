/** The names of the samples, and the prefixes that the schema gives their namespaces. */
import { XML_NAMESPACE } from "../../../syntax/namespaces.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import type { XmlName } from "./model.ts";

export class SampleNames {
  readonly #byUri: boolean;
  readonly #all = new Map<string, XmlName>();
  /** By name as written, the `XmlName` that it last stood for. A hit saves building a key for `#all`. */
  readonly #latestElements = new Map<string, XmlName>();
  readonly #latestAttributes = new Map<string, XmlName>();
  /** The first URI that each prefix was declared with. */
  readonly #declared = new Map<string, string>();
  /**
   * The prefixes used inside values, as in `xsi:type="xs:date"`. The schema must declare them too when it writes XML.
   */
  readonly #usedInValues = new Set<string>();

  /** Without `byUri`, names are taken as they are written. */
  constructor(byUri: boolean) {
    this.#byUri = byUri;
  }

  at(tape: Tape, token: number, isAttribute: boolean): XmlName {
    const { qname, prefix, localName } = tape.name(token);
    const uri = this.#byUri ? tape.uri(token) : undefined;
    const latest = isAttribute ? this.#latestAttributes : this.#latestElements;
    let name = latest.get(qname);
    if (name !== undefined && name.uri === uri) return name;
    const key = `${isAttribute} ${uri ? `${localName} ${uri}` : qname}`;
    name = this.#all.get(key) ?? { localName, uri, prefix, isAttribute };
    this.#all.set(key, name);
    latest.set(qname, name);
    return name;
  }

  noteDeclaration(tape: Tape, token: number): void {
    const { prefix, localName } = tape.name(token);
    if (this.#byUri && prefix !== "" && !this.#declared.has(localName)) {
      this.#declared.set(localName, tape.value(token));
    }
  }

  noteValue(text: string): void {
    const colon = this.#declared.size === 0 ? -1 : text.indexOf(":");
    if (colon > 0 && this.#declared.has(text.slice(0, colon))) this.#usedInValues.add(text.slice(0, colon));
  }

  /** `given` holds the bindings of `--ns`. They are kept unchanged, because the XPath of `--each` relies on them. */
  prefixes(given: Readonly<Record<string, string>> | undefined): Prefixes {
    const prefixes = new Prefixes(given);
    const elements = [...this.#all.values()].filter(({ isAttribute }) => !isAttribute);
    if (given !== undefined || elements.some(({ uri, prefix }) => uri === "" && prefix === "")) prefixes.bind("", "");
    for (const prefix of this.#usedInValues) prefixes.bind(prefix, this.#declared.get(prefix)!);
    for (const name of this.#all.values()) prefixes.spell(name);
    return prefixes;
  }
}

export class Prefixes {
  readonly #uris = new Map<string, string>();
  /** For each URI, a prefix other than the empty one. */
  readonly #prefixes = new Map([[XML_NAMESPACE, "xml"]]);
  #madeUp = 0;

  constructor(given: Readonly<Record<string, string>> = {}) {
    for (const [prefix, uri] of Object.entries(given)) this.bind(prefix, uri);
  }

  /** For the option `namespaces`. */
  get bindings(): [prefix: string, uri: string][] {
    return [...this.#uris].filter(([, uri]) => uri !== "" && uri !== XML_NAMESPACE);
  }

  /** Gives false if the prefix is taken. */
  bind(prefix: string, uri: string): boolean {
    if (this.#uris.has(prefix)) return false;
    this.#uris.set(prefix, uri);
    if (prefix !== "" && !this.#prefixes.has(uri)) this.#prefixes.set(uri, prefix);
    return true;
  }

  /** The name as the schema's selectors write it. */
  spell(name: XmlName): string {
    const prefix = this.#prefixOf(name);
    return prefix === "" ? name.localName : `${prefix}:${name.localName}`;
  }

  #prefixOf({ uri, prefix, isAttribute }: XmlName): string {
    if (uri === undefined) return prefix;
    // A prefix that was never declared has no namespace to match by.
    if (uri === "") return prefix === "" || this.bindings.length === 0 ? prefix : "*";
    if (!isAttribute && this.#uris.get("") === uri) return "";
    const known = this.#prefixes.get(uri);
    if (known !== undefined) return known;
    let free = prefix;
    while (!this.bind(free, uri)) free = `ns${++this.#madeUp}`;
    return free;
  }
}
