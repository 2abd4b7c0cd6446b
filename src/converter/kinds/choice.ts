/** `x.choice()`: one of several schemas, chosen by a node's name or by a string that is read from it. */

import { trimSpace } from "../../syntax/chars.ts";
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { parseXPath } from "../../xpath/parser.ts";
import { nameTest } from "../../xpath/expressions.ts";
import type { NameTest } from "../../xpath/ast.ts";
import { expected, Invalid, join, show, wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import { isXsi, matchesName, type NodeName, TEXT_NAME } from "../selectors/names.ts";
import { ownAttribute, parseSelector, type Selector } from "../selectors/selector.ts";
import { isRecord } from "../values/objects.ts";
import type { ChoiceRules, Chooser } from "./rules.ts";

export interface ChoiceKind {
  readonly kind: "choice";
  readonly branches: readonly (readonly [key: string, definition: Definition])[];
  readonly by: Selector | undefined;
  /** Reads the string of `by`. */
  readonly decider: Definition | undefined;
}

/** Selects the `xsi:type` attribute by the same rule as `isXsi`. */
const XSI_TYPE = `@*:type[namespace-uri() = '${XSI_NAMESPACE}' or name() = 'xsi:type' and namespace-uri() = '']`;

export function choiceOf(branches: ChoiceKind["branches"], source: string | undefined): ChoiceKind {
  if (branches.length === 0) throw new TypeError("Cannot make a choice: it needs at least one key");
  if (source === undefined) return { kind: "choice", branches, by: undefined, decider: undefined };
  const by = parseSelector(source);
  const selector = isXsiType(by, undefined) ? { source, expression: parseXPath(XSI_TYPE) } : by;
  const decider: Definition = { kind: "string", selector, effects: [{ type: "fallback", value: "" }] };
  return { kind: "choice", branches, by, decider };
}

export const choice: ChoiceRules<ChoiceKind> = {
  shape: "choice",
  parts: ({ branches }) => branches.map(([, definition]) => ({ role: "content", definition })),
  implied: (kind, { role }) => !kind.by && (role === "field" || role === "content") ? childrenOf(kind) : undefined,
  impliedForItems: (kind, { key }) => !kind.by ? childrenOf(kind) : key === undefined ? ["*"] : undefined,
  decider: ({ decider }) => decider,
  chooser: (kind, namespaces) => kind.by ? new ByValue(kind, kind.by, namespaces) : new ByName(kind, namespaces),
  splitter({ branches }) {
    const indices = new Map<unknown, number>(branches.map(([key], index) => [key, index]));
    return {
      split(data) {
        if (!isRecord(data)) return wrongType("an object with a kind and a value", data);
        return indices.has(data.kind) ? data : join(undefined, notAmong([...indices.keys()], data.kind), "kind");
      },
      branchOf: (data) => indices.get((data as { kind: string }).kind)!,
    };
  },
};

function notAmong(keys: readonly unknown[], found: unknown): Invalid {
  return expected("invalid_choice", `one of ${keys.map(show).join(", ")}`, found);
}

/**
 * The children that a choice by name selects. With a `#text` branch it selects every element, so that an unknown one is
 * an issue: skipping the `<i>` of `<p>a <i>b</i> c</p>` would silently drop a word.
 */
function childrenOf({ branches }: ChoiceKind): string[] {
  const keys = branches.map(([key]) => key);
  return keys.includes(TEXT_NAME) ? ["*", TEXT_NAME] : keys;
}

function isXsiType({ expression }: Selector, namespaces: Namespaces | undefined): boolean {
  const test = ownAttribute(expression);
  return test?.localName === "type" && (test.prefix === "xsi" || namespaces?.[test.prefix] === XSI_NAMESPACE);
}

class ByName implements Chooser {
  readonly textIndex: number;
  readonly resolvesPrefixes: boolean = false;
  readonly isDeciding: Chooser["isDeciding"] = undefined;
  protected readonly keys: readonly string[];
  protected readonly namespaces: Namespaces | undefined;
  /** The keys' name tests, by local name. An exact name comes before `*:name`, so that it is tried first. */
  readonly #tests = new Map<string, { test: NameTest; index: number }[]>();

  constructor({ branches, by }: ChoiceKind, namespaces: Namespaces | undefined) {
    this.keys = branches.map(([key]) => key);
    this.namespaces = namespaces;
    this.textIndex = by === undefined ? this.keys.indexOf(TEXT_NAME) : -1;
    for (const [index, key] of this.keys.entries()) {
      const test = nameTest(key);
      const others = this.#tests.get(test.localName) ?? [];
      this.#tests.set(
        test.localName,
        test.prefix === "*" ? [...others, { test, index }] : [{ test, index }, ...others],
      );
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

class ByValue extends ByName {
  override readonly resolvesPrefixes: boolean;
  override readonly isDeciding: Chooser["isDeciding"];
  /** The choice is by `xsi:type`, whose value is a qualified name with whatever prefix the document has chosen. */
  readonly #isType: boolean;

  constructor(kind: ChoiceKind, by: Selector, namespaces: Namespaces | undefined) {
    super(kind, namespaces);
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
