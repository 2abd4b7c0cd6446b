/** What the parts of the generator share: the declarations, and the prefixes of the module's names. */
import { XML_NAMESPACE, XSI_NAMESPACE } from "../syntax/namespaces.ts";
import type { Schema, Type } from "../xsd/components.ts";
import type { QName } from "../xsd/qnames.ts";
import { type Code, Declarations, schemaNamed } from "./declarations.ts";
import { helpers } from "./helpers.ts";
import { assignment, comment, Keys, RESERVED, typeName } from "./typescript.ts";

/** The capitalised names that a module's own code relies on. */
const GLOBALS = "Array BigInt Exclude Infinity Math NaN Number Object Promise PropertyKey Reflect RegExp Set String " +
  "Symbol TypeError Uint8Array XmlQName";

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
  readonly #defaultNamespace: string;
  readonly #prefixes = new Map([[XML_NAMESPACE, "xml"], [XSI_NAMESPACE, "xsi"]]);
  readonly #freePrefixes = new Keys(["xml", "xmlns", "xsi"]);
  readonly #typeNames: ReadonlySet<string>;

  constructor(schema: Schema, defaultNamespace: string) {
    this.schema = schema;
    this.#defaultNamespace = defaultNamespace;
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
  wishesFor({ namespace, local }: QName): string[] {
    const prefix = this.schema.prefixes.get(namespace);
    const isTwin = prefix !== undefined && !this.schema.ownNamespaces.has(namespace);
    return [typeName(local), isTwin ? typeName(prefix, local) : typeName(local, "type")];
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
      this.#prefixes.set(namespace, this.#freePrefixes.take(this.schema.prefixes.get(namespace) ?? "ns"));
    }
    return this.#prefixes.get(namespace)!;
  }
}

export interface Declared extends Pick<Type, "documentation"> {
  /** What follows the name of an interface, as in ` extends Party`. */
  readonly heading?: string;
}
