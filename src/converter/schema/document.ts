/** The root and namespaces of an `x.document`, and checks that refuse keys and selectors which are surely mistakes. */

import { cannotMake, cannotUse } from "../../syntax/advice.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { type Expression, isStay, type NameTest } from "../../xpath/ast.ts";
import { nameTest, spelling, subexpressionsOf } from "../../xpath/expressions.ts";
import { bindingFault } from "../../syntax/namespaces.ts";
import { show } from "../issues.ts";
import type { RoleInParent } from "../kinds/kind.ts";
import { mayBeSameName, TEXT_NAME, uriOfPrefix } from "../selectors/name_matching.ts";
import type { ParsedXPath } from "../../select/parse.ts";
import { type Definition, type DocumentSettings, isPlainList, type Resolved } from "./definition.ts";
import { checkSchemaDepth, impliedBy, selectsMany, unwrap } from "./resolve.ts";

const ROOT_NAME = /^(?:(?:\*|[^\s:/*[\]@<>()|]+):)?[^\s:/*[\]@<>()|]+$/;

export function documentSettings(root: string, namespaces: Namespaces | undefined): DocumentSettings {
  if (typeof root !== "string" || !ROOT_NAME.test(root)) {
    throw cannotUse(`${show(root)} as the root of a document`, `give the element's name, such as "feed"`);
  }
  const test = nameTest(root);
  if (namespaces === undefined) return { root: test, namespaces };
  for (const [prefix, uri] of Object.entries(namespaces)) {
    const fault = typeof uri === "string" ? bindingFault(prefix, uri) : "it must be { prefix: uri }";
    if (fault !== undefined) throw cannotUse("the option namespaces", fault);
  }
  if (test.prefix !== "*" && uriOfPrefix(test.prefix, namespaces, false) === undefined) {
    throw cannotUse(`the root "${root}"`, `the option namespaces lacks the prefix "${test.prefix}"`);
  }
  return { root: test, namespaces: { ...namespaces } };
}

/** The documents of a choice, whose roots must tell them apart. */
export function asBranches(documents: ReadonlyMap<string, Definition>): Map<string, Definition> {
  const keysByRoot = new Map<string, string>();
  return new Map([...documents].map(([key, definition]) => {
    const { root, namespaces } = definition.document!;
    const name = `${
      (namespaces && uriOfPrefix(root.prefix, namespaces, false)) ?? root.prefix + ":"
    } ${root.localName}`;
    if (keysByRoot.has(name)) {
      throw cannotMake("a choice", `the documents "${keysByRoot.get(name)}" and "${key}" have the same root`);
    }
    keysByRoot.set(name, key);
    return [key, { ...definition, document: { ...definition.document!, keys: ["value"] } }];
  }));
}

/**
 * Throws for a misleading key or selector. While a schema is being built, the target of an `x.lazy()` may not exist
 * yet, so lazy schemas are checked only with `followsLazy`.
 */
export function checkSpellings(document: Definition, settings: DocumentSettings, followsLazy: boolean): void {
  const seen = new Set<object>();
  const look = (definition: Definition) => definition.shape !== "lazy" || followsLazy ? unwrap(definition) : undefined;

  function withNoSelector(resolved: Resolved, role: RoleInParent): string | undefined {
    if (!isPlainList(resolved)) return misleadingKey(resolved, role);
    const written = resolved.parts[0].definition;
    const item = look(written);
    return misleadingArray(item ?? written, role) ?? (item && misleadingKey(resolved, role));
  }

  function visit(definition: Definition, role: RoleInParent, keys: readonly string[], depth: number): void {
    checkSchemaDepth(depth);
    const resolved = look(definition);
    const { selector } = resolved ?? definition;
    const fault = selector ? strayPath(selector, settings) : resolved && withNoSelector(resolved, role);
    if (fault !== undefined) {
      throw cannotUse(keys.length > 0 ? `the field "${keys.join(".")}"` : "the content", fault);
    }
    if (resolved === undefined || resolved.shape === "scalar" || seen.has(resolved.parts)) return;
    seen.add(resolved.parts);
    for (const part of resolved.parts) {
      visit(part.definition, part, part.key === undefined ? keys : [...keys, part.key], depth + 1);
    }
  }

  visit(document, { role: "content" }, [], 0);
}

/** Other libraries use keys such as `@id` and `#text`. Here a key is only a name, so such a field would never match. */
function misleadingKey(field: Resolved, role: RoleInParent): string | undefined {
  const { key = "" } = role;
  if (!/^@|^#text$|\//.test(key) || impliedBy(field, role, true) !== "key") return undefined;
  const selector = key === TEXT_NAME ? "text()" : key.replace(/^@_/, "@");
  return `a key is only a name; give the field a selector, as in .xpath(${show(selector)})`;
}

/** For an array with no selector. */
function misleadingArray(item: Definition, { role, key }: RoleInParent): string | undefined {
  const own = item.selector;
  const method = item.shape === "scalar" ? `x.${item.name}()` : "item";
  const better = own === undefined || !selectsMany(own.expression)
    ? `${own ? method.replace("()", `(${show(own.source)})`) : method}.array(${show(key ?? "name")})`
    : `${method}.array(${show(own.source)})`;
  if (role === "field" && own !== undefined) {
    return `the array has no selector, but its item has one; give it to the array, as in ${better}`;
  }
  if (role !== "content" || item.shape === "lazy" || "impliedForItems" in item) return undefined;
  return `an array needs a selector to say which elements are its items, as in ${better}`;
}

function strayPath({ source, expression }: ParsedXPath, settings: DocumentSettings): string | undefined {
  if (!source.includes("/")) return undefined;
  const stray = subexpressionsOf(expression).find((each) => leavesOutRoot(each, settings));
  if (stray === undefined) return undefined;
  const root = spelling(settings.root);
  const better = `${source.slice(0, stray.position)}/${root}${source.slice(stray.position)}`;
  return `the absolute path in ${show(source)} does not start with the root "${root}"; write ${show(better)}, ` +
    `or leave out the first "/" to start from the context`;
}

function leavesOutRoot(expression: Expression, { root, namespaces }: DocumentSettings): boolean {
  if (expression.type !== "path" || expression.start !== "root") return false;
  const first = expression.steps.find((step) => !isStay(step));
  if (first?.axis === "attribute") return true;
  return first?.axis === "child" && first.test.type === "name" &&
    !mayBeSameName(first.test as NameTest, root, namespaces);
}
