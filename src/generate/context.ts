/** What the parts of the generator share: the declarations, and the prefixes of the module's names. */
import { XML_NAMESPACE, XSI_NAMESPACE } from "../syntax/namespaces.ts";
import type { Schema, Type } from "../xsd/components.ts";
import type { QName } from "../xsd/qnames.ts";
import type { Code } from "./code.ts";
import { Declarations, schemaNamed } from "./declarations.ts";
import { helpers } from "./helpers.ts";
import { assignment, comment, Keys, RESERVED, typeName } from "./typescript.ts";

/** The capitalised names that a module's own code relies on. */
const GLOBALS = "Array BigInt Exclude Infinity Math NaN Number Object Promise PropertyKey Reflect RegExp Set String " +
  "Symbol TypeError Uint8Array XmlQName";

/** How each part of a URI starts, unless it is a number, a version, or reserved for XML. */
const URI_WORDS = /[:/](?:www\.)?(?!xml|v\d)([a-z]+(?:\.?\d+)?)/gi;

export class Context {
  readonly schema: Schema;
  readonly declarations: Declarations = new Declarations([...RESERVED, ...GLOBALS.split(" ")]);
  readonly helperNames: readonly string[];
  readonly warnings: Set<string> = new Set();
  /** The URIs of the names that have been spelled, by prefix. */
  readonly bindings: Map<string, string> = new Map();
  /** An unprefixed name stands for one in no namespace, so the module can have no default namespace. */
  hasUnqualifiedNames = false;
  /** Some value is a qualified name. An unprefixed one may need any default namespace. */
  hasQNames = false;
  readonly #firstNamespace: string;
  readonly #defaultNamespace: string;
  readonly #prefixes = new Map([[XML_NAMESPACE, "xml"], [XSI_NAMESPACE, "xsi"]]);
  readonly #freePrefixes = new Keys(["xml", "xmlns", "xsi"]);
  readonly #typeNames: ReadonlySet<string>;

  /** `firstNamespace` is that of the first root. If it `isDefault`, its elements have no prefix. */
  constructor(schema: Schema, firstNamespace: string, isDefault: boolean) {
    this.schema = schema;
    this.#firstNamespace = firstNamespace;
    this.#defaultNamespace = isDefault ? firstNamespace : "";
    this.#typeNames = new Set([...schema.types.keys()].map(({ local }) => typeName(local)));
    this.helperNames = [...helpers()].map(([name, source]) =>
      this.declarations.declare(name, "", () => [name], () => source)
    );
  }

  /** The name as selectors write it. */
  spell({ namespace, local }: QName, isAttribute = false): string {
    if (namespace === "") this.hasUnqualifiedNames ||= !isAttribute;
    if (namespace === "") return local;
    const prefix = namespace === this.#defaultNamespace && !isAttribute ? "" : this.#prefixOf(namespace);
    if (prefix !== "xml") this.bindings.set(prefix, namespace);
    return prefix === "" ? local : `${prefix}:${local}`;
  }

  /** The names for a component of this name, best first. */
  wishesFor({ namespace, local }: QName, suffix = "type"): string[] {
    const word = namespace === this.#firstNamespace ? [] : [this.#wordFor(namespace)];
    return [typeName(local), typeName(...word, local), typeName(...word, local, suffix)];
  }

  /** The same, for what has no name in the schema. It leaves the named types theirs. */
  madeUp(...wishes: string[][]): string[] {
    const names = wishes.map((words) => typeName(...words));
    return [...names.filter((name) => !this.#typeNames.has(name)), `${names.at(-1)}Content`];
  }

  /** Declares a type and its schema under one name. `write` may give `heading`, to declare the type as an interface. */
  named(key: unknown, variant: string, wishes: () => string[], write: () => Code & Declared): Code {
    const name = this.declarations.declare(key, variant, wishes, (name) => {
      const { schema, type, documentation, heading } = write();
      const declared = heading === undefined ? assignment(`type ${name}`, type) : `interface ${name}${heading} ${type}`;
      return `${comment(documentation)}export ${declared}\n${
        assignment(`export const ${name}: XmlSchema<${name}>`, schema)
      }`;
    });
    return { schema: schemaNamed(name), type: name };
  }

  #prefixOf(namespace: string): string {
    if (!this.#prefixes.has(namespace)) {
      this.#prefixes.set(namespace, this.#freePrefixes.take(this.#wordFor(namespace)));
    }
    return this.#prefixes.get(namespace)!;
  }

  /** The schema's prefix for a namespace, or else a word of its URI, as `pain008` for `urn:…:pain.008.001.02`. */
  #wordFor(namespace: string): string {
    const word = [...namespace.matchAll(URI_WORDS)].at(-1)?.[1].replace(".", "").toLowerCase();
    return this.schema.prefixes.get(namespace) ?? word ?? "ns";
  }
}

export interface Declared extends Pick<Type, "documentation"> {
  /** What follows the name of an interface, as in ` extends Party`. */
  readonly heading?: string;
}
