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
import type { Data, Extra } from "./extra.ts";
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
          ? attributesFor(given, slots[element.tagSlot ?? -1] as StartTag | undefined ?? tagFor(namespaces))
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
  readonly valuesIn: ValuesIn;
}

/** Gives the value of each element of one name, from the data of their parent. */
type ValuesIn = (object: Data) => readonly unknown[];

/** A child's type. One that was read has the text of its value, since it may not fit any other. */
type ChildType = XmlQName & { readonly text?: string };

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
    fields.flatMap(([key, field]) => scalarsIn(field, key, false, (object) => [object[key]])).map((
      child,
    ) => [child.name, child]),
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
      let types: [name: string, types: (XmlQName | undefined)[]][] | undefined;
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
          types.push([others.find((name) => matchesName(nameTest(name), element, uri, namespaces, false))!, [type]]);
        }
      }
      if (types === undefined) return object;
      object[CHILD_TYPES_KEY] = Object.fromEntries(types.map(([name, own]) => {
        const child = children.get(name)!;
        const texts = textsOf(child, object);
        const kept = own.map((type, i): ChildType | undefined => type && { ...type, text: texts[i] });
        return [name, child.isRepeated ? kept : kept[0]];
      }));
      return object;
    },
    plan(element, slot, _scope, namespaces) {
      element.childTypesSlot = slot;
      return (object, slots) => {
        if (object[CHILD_TYPES_KEY] === undefined) return undefined;
        const byName = attributesByName(object, children, namespaces);
        if (byName instanceof Invalid) return join(undefined, byName, CHILD_TYPES_KEY);
        return void (slots[slot] = (name: string) => byName.get(name)?.pop());
      };
    },
  };
}

/** It does not look into `x.lazy()`, whose schema may not exist yet. `name` holds if there is no selector. */
function scalarsIn(definition: Definition, name: string, isRepeated: boolean, valuesIn: ValuesIn): Child[] {
  const own = definition.selector?.source ?? name;
  if (definition.shape === "array") {
    const itemsIn: ValuesIn = (object) => valuesIn(object).flatMap((list) => Array.isArray(list) ? list : []);
    return scalarsIn(definition.parts[0].definition, own, true, itemsIn);
  }
  if (definition.shape === "choice" && definition.decider === undefined) {
    return definition.keys!.flatMap((key, i) => {
      const chosenIn: ValuesIn = (object) =>
        valuesIn(object).flatMap((each) => isRecord(each) && each.kind === key ? [each.value] : []);
      return scalarsIn(definition.parts[i].definition, key, isRepeated, chosenIn);
    });
  }
  if (definition.shape !== "scalar" || !isText(definition) || !isQName(own)) return [];
  return [{ name: own, codec: definition.codec, isRepeated, isUnion: definition.name === "union", valuesIn }];
}

/** A value that is `null`, or that a transform has made, has no text of its own, so it is shown as in a message. */
function textsOf({ codec, valuesIn }: Child, object: Data): string[] {
  return valuesIn(object).map((value) => {
    const text = codec.write(value, codec.Tag && tagFor(undefined));
    return typeof text === "string" ? text : show(value);
  });
}

function hasType(found: readonly (string | Found)[]): boolean {
  for (let i = 0; i < found.length; i++) if (typeof found[i] !== "string") return true;
  return false;
}

/** `found` has the text of each element, and after it its type if it has one. */
function typesOf(
  { name, codec, isUnion }: Child,
  found: readonly (string | Found)[],
): (XmlQName | undefined)[] | Invalid {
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
  return types;
}

/** For each name, the attributes to add to its elements, last first. */
function attributesByName(
  object: Data,
  children: ReadonlyMap<string, Child>,
  namespaces: Namespaces | undefined,
): Map<string, (Attributes | undefined)[]> | Invalid {
  const given = object[CHILD_TYPES_KEY];
  if (!isRecord(given)) return wrongType("an object", given);
  const byName = new Map<string, (Attributes | undefined)[]>();
  for (const [name, types] of Object.entries(given)) {
    const child = children.get(name);
    if (child === undefined) return expected("unknown_key", "the name of a child that is a scalar", name);
    const values = child.valuesIn(object);
    const all: (Attributes | undefined)[] = [];
    for (const [i, type] of typesFor(textsOf(child, object), Array.isArray(types) ? types : [types]).entries()) {
      const tag = tagFor(namespaces);
      // The value may declare prefixes on the same element, and chooses first.
      if (child.codec.Tag) child.codec.write(values[i], tag);
      const attributes = type === undefined ? undefined : attributesFor(type, tag);
      if (attributes instanceof Invalid) return join(undefined, attributes, name);
      all.push(attributes);
    }
    byName.set(name, all.reverse());
  }
  return byName;
}

/**
 * The type to write on each element. Once a value has changed or moved, the types that were read go by their text, and
 * any other value is left with the type that its element is declared with.
 */
function typesFor(
  texts: readonly string[],
  given: readonly (ChildType | null | undefined)[],
): (ChildType | undefined)[] {
  const types = Array.from(given, (type) => type ?? undefined);
  if (types.every((type, i) => type?.text === undefined || type.text === texts[i])) return types;
  const byText = new Map(types.map((type) => [type?.text, type]));
  return texts.map((text, i) => (types[i] && (types[i].text ?? text) === text ? types[i] : byText.get(text)));
}

function tagFor(namespaces: Namespaces | undefined): StartTag {
  return new StartTag({ "": "", xsi: XSI_NAMESPACE, ...namespaces });
}

/** The `xsi:type` for a qualified name, with the declaration that it needs. */
function attributesFor(type: unknown, tag: StartTag): Attributes | Invalid {
  const value = QNAME.codec.write(type, tag);
  return value instanceof Invalid ? value : { ...tag.attributes, [TYPE_KEY]: { value, uri: XSI_NAMESPACE } };
}
