/** The names of the samples, and the prefixes that the schema gives their namespaces. */
import type { InScope } from "../../../reading/prefixes.ts";
import { quote } from "../../../syntax/fault.ts";
import { declaredPrefix, XML_NAMESPACE } from "../../../syntax/namespaces.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import type { XmlName } from "./model.ts";

const IN_PREFIX = /[\w.\u00b7-\uffff-]/;

export class SampleNames {
  readonly #byUri: boolean;
  readonly #all = new Map<string, XmlName>();
  /** By name as written, the `XmlName` that it last stood for. A hit saves building a key for `#all`. */
  readonly #latestElements = new Map<string, XmlName>();
  readonly #latestAttributes = new Map<string, XmlName>();
  /** The first URI that each prefix was declared with. */
  readonly #declared = new Map<string, string>();
  /** The URIs that each prefix stands for inside values, as in `xsi:type="xs:date"`. A schema can give it only one. */
  readonly #usedInValues = new Map<string, Set<string>>();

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
    const prefix = declaredPrefix(tape.name(token));
    if (this.#byUri && !this.#declared.has(prefix)) this.#declared.set(prefix, tape.value(token));
  }

  /** Notes each prefix that stands before a colon, as in a qualified name or an XPath. */
  noteValue(text: string, scope: InScope): void {
    if (this.#declared.size === 0) return;
    for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
      let start = colon;
      while (start > 0 && IN_PREFIX.test(text[start - 1])) start--;
      if (start < colon) this.#noteUse(text.slice(start, colon), scope);
    }
  }

  /** An attribute may also be a list of prefixes, as `mc:Ignorable` is, or a type in the default namespace. */
  noteAttribute(value: string, isXsiType: boolean, scope: InScope): void {
    if (this.#declared.size === 0) return;
    this.noteValue(value, scope);
    if (isXsiType && !value.includes(":")) return this.#noteUse("", scope);
    const words = value.split(" ").filter((word) => word !== "");
    if (words.every((word) => this.#declared.has(word))) words.forEach((word) => this.#noteUse(word, scope));
  }

  #noteUse(prefix: string, scope: InScope): void {
    const uri = this.#declared.has(prefix) ? scope.uriOf(prefix) ?? (prefix === "" ? "" : undefined) : undefined;
    if (uri !== undefined) this.#usedInValues.set(prefix, (this.#usedInValues.get(prefix) ?? new Set()).add(uri));
  }

  /** A warning for each prefix whose values would mean something else once the schema has written them. */
  changedMeanings({ bindings }: Prefixes): string[] {
    const written = new Map(bindings);
    return [...this.#usedInValues].flatMap(([prefix, uris]) => {
      const kept = written.get(prefix) ?? "";
      const lost = [...uris].find((uri) => uri !== kept);
      if (lost === undefined) return [];
      const [what, show] = [
        prefix ? `the prefix ${quote(prefix)}` : "no prefix",
        (uri: string) => uri ? quote(uri) : "no namespace",
      ];
      return `some values with ${what} refer to ${show(lost)}, but as the schema writes them they refer to ${
        show(kept)
      }`;
    });
  }

  /** `given` holds the bindings of `--ns`. They are kept unchanged, because the XPath of `--each` relies on them. */
  prefixes(given: Readonly<Record<string, string>> | undefined): Prefixes {
    const prefixes = new Prefixes(given);
    const elements = [...this.#all.values()].filter(({ isAttribute }) => !isAttribute);
    if (given !== undefined || elements.some(({ uri, prefix }) => uri === "" && prefix === "")) prefixes.bind("", "");
    for (const [prefix, [uri]] of this.#usedInValues) prefixes.bind(prefix, uri);
    for (const name of this.#all.values()) prefixes.spell(name);
    for (const [prefix, uri] of this.#declared) prefixes.bind(prefix, uri);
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
