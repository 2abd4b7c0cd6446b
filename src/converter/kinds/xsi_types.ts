/** How `xs.object()` keeps the `xsi:type` of its own element, and those of the children that it reads as scalars. */

import { isQName, trimSpace } from "../../syntax/chars.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { isContextNode, nameTest } from "../../xpath/expressions.ts";
import { expected, Invalid, invalid, join, show, wrongType } from "../issues.ts";
import { type Definition, definitionFor, isText } from "../schema/definition.ts";
import { matchesName, type NodeName, TYPE_KEY } from "../selectors/name_matching.ts";
import { isRecord } from "../values/objects.ts";
import type { Attributes } from "../write/element.ts";
import { StartTag } from "../write/start_tag.ts";
import { arrayKind } from "./array.ts";
import type { Extra } from "./extra.ts";
import type { Fields } from "./object.ts";
import { QNAME, type XmlQName } from "./qname.ts";
import { type Codec, scalarKind } from "./scalar.ts";

const CHILD_TYPES_KEY = "xsi:types";

let typeAttribute: Definition | undefined;

/**
 * An `xsi:type` that names the type which the element has anyway. The object has the key only if it is there. Many
 * types of text with attributes may share one schema, so such an object keeps any other type too, as a qualified name.
 */
export function ownType(name: string, fields: Fields): Extra {
  const test = nameTest(name);
  const holdsText = fields.some(([, { selector }]) => selector && isContextNode(selector.expression));
  return {
    key: TYPE_KEY,
    definitions: [
      typeAttribute ??= {
        ...definitionFor(QNAME, `@${TYPE_KEY}`),
        effects: [{ type: "fallback", value: undefined }],
        isAside: true,
      },
    ],
    add(object, results, at, namespaces) {
      const type = results[at] as Required<XmlQName> | undefined;
      if (type === undefined) return object;
      const { localName, uri } = type;
      const isOwn = namespaces ? matchesName(test, type, uri, namespaces, false) : localName === test.localName;
      if (isOwn || holdsText) return Object.assign(object, { [TYPE_KEY]: isOwn ? name : type });
      const found = show(uri ? `{${uri}}${localName}` : localName);
      return join(undefined, invalid("invalid_value", `Expected the type ${name}, but got ${found}`), TYPE_KEY);
    },
    plan(element, slot, _scope, namespaces) {
      element.typeSlot = slot;
      const own = { [TYPE_KEY]: { value: name, uri: XSI_NAMESPACE } };
      return ({ [TYPE_KEY]: given }, slots) => {
        if (given === undefined) return undefined;
        const isOther = holdsText && isRecord(given);
        const attributes = isOther
          ? attributesFor(given, namespaces)
          : given === name
          ? own
          : expected("invalid_value", name, given);
        return attributes instanceof Invalid ? join(undefined, attributes, TYPE_KEY) : void (slots[slot] = attributes);
      };
    },
  };
}

/** A child that is read as a scalar. */
interface Child {
  readonly name: string;
  readonly codec: Codec;
  readonly isRepeated: boolean;
  readonly isUnion: boolean;
}

/** An `xsi:type`, and the name of its element. */
type Found = readonly [type: XmlQName, element: NodeName, uri: string];

/** Gives a `Found` for an attribute, and the text for an element. */
const TYPE_OR_TEXT = /* @__PURE__ */ scalarKind("qname", {
  read(text, inScope, element, uri) {
    if (element === undefined) return text;
    const type = QNAME.codec.read(text, inScope);
    return type instanceof Invalid ? type : [type, element, uri];
  },
  write: (value, tag) => QNAME.codec.write(value, tag),
  Tag: StartTag,
  ignoresNil: true,
});

/**
 * A scalar has no room for its `xsi:type`, so the object keeps it under the child's name: a qualified name, or for a
 * child that repeats an array of them. Few documents have any, so most children share one list that stays empty.
 */
export function childTypes(fields: Fields): Extra | undefined {
  const children = new Map(
    fields.flatMap(([key, field]) => scalarsIn(field, key, false)).map((child) => [child.name, child]),
  );
  if (children.size === 0) return undefined;
  const watched = [...children.values()].filter(({ isRepeated, isUnion }) => isRepeated || isUnion);
  const others = [...children.values()].filter((child) => !watched.includes(child)).map(({ name }) => name);
  const selectors = watched.map(({ name }) => `${name} | ${name}/@${TYPE_KEY}`);
  if (others.length > 0) selectors.push(others.map((name) => `${name}/@${TYPE_KEY}`).join(" | "));
  const listOf = (selector: string, needsText = false) =>
    definitionFor(arrayKind({ ...definitionFor(TYPE_OR_TEXT), isAside: !needsText }), selector);
  return {
    key: CHILD_TYPES_KEY,
    definitions: selectors.map((selector, i) => ({ ...listOf(selector, watched[i]?.isUnion), isAside: true })),
    add(object, results, at, namespaces) {
      let types: [string, unknown][] | undefined;
      for (let i = 0; i < selectors.length; i++) {
        const found = results[at + i] as (string | Found)[] | undefined;
        if (found === undefined || !hasType(found)) continue;
        types ??= [];
        if (i < watched.length) {
          const own = typesOf(watched[i], found);
          if (own instanceof Invalid) return own;
          types.push([watched[i].name, own]);
          continue;
        }
        for (const [type, element, uri] of found as Found[]) {
          types.push([others.find((name) => matchesName(nameTest(name), element, uri, namespaces, false))!, type]);
        }
      }
      if (types !== undefined) object[CHILD_TYPES_KEY] = Object.fromEntries(types);
      return object;
    },
    plan(element, slot, _scope, namespaces) {
      element.childTypesSlot = slot;
      return ({ [CHILD_TYPES_KEY]: given }, slots) => {
        if (given === undefined) return undefined;
        const byName = attributesByName(given, children, namespaces);
        if (byName instanceof Invalid) return join(undefined, byName, CHILD_TYPES_KEY);
        return void (slots[slot] = (name: string) => byName.get(name)?.pop());
      };
    },
  };
}

/** It does not look into `x.lazy()`, whose schema may not exist yet. `name` holds if there is no selector. */
function scalarsIn(definition: Definition, name: string, isRepeated: boolean): Child[] {
  const own = definition.selector?.source ?? name;
  if (definition.shape === "array") return scalarsIn(definition.parts[0].definition, own, true);
  if (definition.shape === "choice" && definition.decider === undefined) {
    return definition.parts.flatMap((part, i) => scalarsIn(part.definition, definition.keys![i], isRepeated));
  }
  if (definition.shape !== "scalar" || !isText(definition) || !isQName(own)) return [];
  return [{ name: own, codec: definition.codec, isRepeated, isUnion: definition.name === "union" }];
}

function hasType(found: readonly (string | Found)[]): boolean {
  for (let i = 0; i < found.length; i++) if (typeof found[i] !== "string") return true;
  return false;
}

/** `found` has the text of each element, and after it its type if it has one. */
function typesOf({ name, codec, isRepeated, isUnion }: Child, found: readonly (string | Found)[]): unknown {
  const types: (XmlQName | undefined)[] = [];
  for (const [i, each] of found.entries()) {
    if (typeof each === "string") {
      types.push(undefined);
      continue;
    }
    types[types.length - 1] = each[0];
    // The type picks a member of a union, but the first that fits has read the text, and may take "007" for 7.
    const text = trimSpace(found[i - 1] as string);
    const written = isUnion && !codec.Tag ? codec.write(codec.read(text)) : text;
    if (typeof written === "string" && written !== text) {
      return invalid("invalid_value", `Cannot keep ${show(text)} in ${name}: its union reads it as ${written}`);
    }
  }
  return isRepeated ? types : types[0];
}

/** For each name, the attributes to add to its elements, last first. */
function attributesByName(
  given: unknown,
  children: ReadonlyMap<string, Child>,
  namespaces: Namespaces | undefined,
): Map<string, (Attributes | undefined)[]> | Invalid {
  if (!isRecord(given)) return wrongType("an object", given);
  const byName = new Map<string, (Attributes | undefined)[]>();
  for (const [name, types] of Object.entries(given)) {
    if (!children.has(name)) return expected("unknown_key", "the name of a child that is a scalar", name);
    const all = Array.from(Array.isArray(types) ? types : [types], (type) => type && attributesFor(type, namespaces));
    const fault = all.find((each) => each instanceof Invalid);
    if (fault !== undefined) return join(undefined, fault, name);
    byName.set(name, all.reverse());
  }
  return byName;
}

/** The `xsi:type` for a qualified name, with the declaration that it needs. */
function attributesFor(type: unknown, namespaces: Namespaces | undefined): Attributes | Invalid {
  const tag = new StartTag({ "": "", xsi: XSI_NAMESPACE, ...namespaces });
  const value = QNAME.codec.write(type, tag);
  return value instanceof Invalid ? value : { ...tag.attributes, [TYPE_KEY]: { value, uri: XSI_NAMESPACE } };
}
