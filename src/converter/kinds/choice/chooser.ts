/** Picks the branch of a choice for a node that is read. */

import { trimSpace } from "../../../syntax/chars.ts";
import type { Namespaces } from "../../../syntax/namespace_options.ts";
import { XSI_NAMESPACE } from "../../../syntax/namespaces.ts";
import type { NameTest } from "../../../xpath/ast.ts";
import { nameTest, ownAttribute } from "../../../xpath/expressions.ts";
import { Invalid, invalid, join, show } from "../../issues.ts";
import { isXsi, matchesName, type NodeName, TEXT_NAME, TYPE_KEY } from "../../selectors/name_matching.ts";
import type { ParsedXPath } from "../../../select/parse.ts";
import type { Chooser } from "../kind.ts";

export function notAmong(keys: readonly string[], found: unknown, where = ""): Invalid {
  return invalid("invalid_choice", `Expected one of ${keys.map(show).join(", ")}, but got ${show(found)}${where}`);
}

export function isXsiType({ expression }: ParsedXPath, namespaces: Namespaces | undefined): boolean {
  const test = ownAttribute(expression);
  return test?.localName === "type" && (test.prefix === "xsi" || namespaces?.[test.prefix] === XSI_NAMESPACE);
}

export class BranchChooser implements Chooser {
  readonly textIndex: number;
  readonly resolvesPrefixes: boolean;
  readonly isDeciding: Chooser["isDeciding"];
  /** The index of the branch `*`, which takes the elements that no other does, or -1. */
  readonly #otherIndex: number;
  /** For each branch, whether its value has the `xsi:type` too. */
  readonly #hasOwnType: readonly boolean[];
  readonly #keys: readonly string[];
  readonly #uris: Namespaces | undefined;
  /** The choice is by `xsi:type`, whose value is a qualified name with whatever prefix the document has chosen. */
  readonly #isType: boolean;
  /** The keys are names that match by namespace. */
  readonly #isByUri: boolean;
  /** The keys' name tests, by local name. An exact name comes before `*:name`, so that it is tried first. */
  readonly #tests = new Map<string, { test: NameTest; index: number }[]>();

  constructor(
    keys: readonly string[],
    by: ParsedXPath | undefined,
    namespaces: Namespaces | undefined,
    hasOwnType: readonly boolean[] = [],
  ) {
    this.#hasOwnType = hasOwnType;
    this.#keys = keys;
    this.#uris = namespaces;
    this.#isType = by !== undefined && isXsiType(by, namespaces);
    this.#isByUri = namespaces !== undefined && (by === undefined || this.#isType);
    this.textIndex = by ? -1 : keys.indexOf(TEXT_NAME);
    this.#otherIndex = keys.indexOf("*");
    this.resolvesPrefixes = this.#isType && namespaces !== undefined && keys.some((key) => key.includes(":"));
    const attribute = by && ownAttribute(by.expression);
    this.isDeciding = this.#isType
      ? (name, uri) => isXsi(name, uri, "type")
      : attribute && ((name, uri) => matchesName(attribute, name, uri, namespaces, true));
    for (const [index, key] of this.#keys.entries()) {
      const test = nameTest(key);
      const others = this.#tests.get(test.localName) ?? [];
      this.#tests.set(test.localName, others.toSpliced(test.prefix === "*" ? others.length : 0, 0, { test, index }));
    }
  }

  ofName(name: NodeName, uri: string, isAttribute: boolean): number {
    const candidates = this.#tests.get(name.localName);
    for (let i = 0; candidates !== undefined && i < candidates.length; i++) {
      if (matchesName(candidates[i].test, name, uri, this.#uris, isAttribute)) return candidates[i].index;
    }
    return isAttribute ? -1 : this.#otherIndex;
  }

  ofValue(text: string, inScope?: ReadonlyMap<string, string>): number {
    const keys = this.#keys;
    if (!this.#isType) {
      const index = keys.indexOf(text);
      return index >= 0 ? index : keys.indexOf(trimSpace(text));
    }
    const name = nameTest(trimSpace(text));
    const uri = inScope?.get(name.prefix) ?? "";
    const prefixed = keys.findIndex((key) =>
      key.includes(":") && matchesName(nameTest(key), name, uri, this.#uris, false)
    );
    return prefixed >= 0 ? prefixed : keys.indexOf(name.localName);
  }

  chosen(index: number, value: unknown): unknown {
    if (typeof value === "object" && value instanceof Invalid) return join(undefined, value, "value");
    // The kind says the type already.
    if (this.#isType && this.#hasOwnType[index] && value) delete (value as Record<string, unknown>)[TYPE_KEY];
    return { kind: this.#keys[index], value };
  }

  unknown(found: string): Invalid {
    const isNear = this.#isByUri && this.#tests.has(nameTest(found).localName);
    return notAmong(this.#keys, found, isNear ? " in another namespace" : "");
  }
}
