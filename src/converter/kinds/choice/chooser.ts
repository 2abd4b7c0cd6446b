/** Picks the branch of a choice for a node that is read. */

import { trimSpace } from "../../../syntax/chars.ts";
import { XSI_NAMESPACE } from "../../../syntax/namespaces.ts";
import type { NameTest } from "../../../xpath/ast.ts";
import { nameTest } from "../../../xpath/expressions.ts";
import { expected, Invalid, join, show } from "../../issues.ts";
import type { Namespaces } from "../../selectors/dialect.ts";
import { isXsi, matchesName, type NodeName, TEXT_NAME } from "../../selectors/names.ts";
import { ownAttribute, type Selector } from "../../selectors/selector.ts";
import type { Chooser } from "../kind.ts";

export function notAmong(keys: readonly string[], found: unknown): Invalid {
  return expected("invalid_choice", `one of ${keys.map(show).join(", ")}`, found);
}

export function isXsiType({ expression }: Selector, namespaces: Namespaces | undefined): boolean {
  const test = ownAttribute(expression);
  return test?.localName === "type" && (test.prefix === "xsi" || namespaces?.[test.prefix] === XSI_NAMESPACE);
}

export class ByName implements Chooser {
  textIndex: number;
  readonly resolvesPrefixes: boolean = false;
  readonly isDeciding: Chooser["isDeciding"] = undefined;
  protected readonly keys: readonly string[];
  protected readonly namespaces: Namespaces | undefined;
  /** The keys' name tests, by local name. An exact name comes before `*:name`, so that it is tried first. */
  readonly #tests = new Map<string, { test: NameTest; index: number }[]>();

  constructor(keys: readonly string[], namespaces: Namespaces | undefined) {
    this.keys = keys;
    this.namespaces = namespaces;
    this.textIndex = keys.indexOf(TEXT_NAME);
    for (const [index, key] of this.keys.entries()) {
      const test = nameTest(key);
      const others = this.#tests.get(test.localName) ?? [];
      this.#tests.set(test.localName, others.toSpliced(test.prefix === "*" ? others.length : 0, 0, { test, index }));
    }
  }

  ofName(name: NodeName, uri: string, isAttribute: boolean): number {
    const candidates = this.#tests.get(name.localName);
    for (let i = 0; candidates !== undefined && i < candidates.length; i++) {
      if (matchesName(candidates[i].test, name, uri, this.namespaces, isAttribute)) return candidates[i].index;
    }
    return -1;
  }

  ofValue(text: string, _inScope?: ReadonlyMap<string, string>): number {
    const index = this.keys.indexOf(text);
    return index >= 0 ? index : this.keys.indexOf(trimSpace(text));
  }

  chosen(index: number, value: unknown): unknown {
    if (typeof value === "object" && value instanceof Invalid) return join(undefined, value, "value");
    return { kind: this.keys[index], value };
  }

  unknown(found: string): Invalid {
    return notAmong(this.keys, found);
  }
}

export class ByValue extends ByName {
  override readonly resolvesPrefixes: boolean;
  override readonly isDeciding: Chooser["isDeciding"];
  /** The choice is by `xsi:type`, whose value is a qualified name with whatever prefix the document has chosen. */
  readonly #isType: boolean;

  constructor(keys: readonly string[], by: Selector, namespaces: Namespaces | undefined) {
    super(keys, namespaces);
    this.textIndex = -1;
    const test = ownAttribute(by.expression);
    this.#isType = isXsiType(by, namespaces);
    this.resolvesPrefixes = this.#isType && namespaces !== undefined && this.keys.some((key) => key.includes(":"));
    this.isDeciding = this.#isType
      ? (name, uri) => isXsi(name, uri, "type")
      : test && ((name, uri) => matchesName(test, name, uri, namespaces, true));
  }

  override ofValue(text: string, inScope?: ReadonlyMap<string, string>): number {
    if (!this.#isType) return super.ofValue(text);
    const name = nameTest(trimSpace(text));
    const uri = inScope?.get(name.prefix) ?? "";
    const prefixed = this.keys.findIndex((key) =>
      key.includes(":") && matchesName(nameTest(key), name, uri, this.namespaces, false)
    );
    return prefixed >= 0 ? prefixed : this.keys.indexOf(name.localName);
  }
}
