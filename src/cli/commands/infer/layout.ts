/** Decides which schema describes each type of element, and the keys of its fields. */
import { Keys } from "../../../generate/typescript.ts";
import { postOrder } from "../../../syntax/post_order.ts";
import type { ElementType, XmlName } from "./model.ts";
import type { Prefixes } from "./sample_names.ts";
import { type ScalarKind, STRING } from "./scalars.ts";

export type Field =
  & { readonly key: string }
  & (
    | { readonly kind: "value"; readonly xpath: string; readonly scalar: ScalarKind; readonly isOptional: boolean }
    /** `xpath` is left out where the key alone selects the child. */
    | { readonly kind: "child"; readonly xpath?: string; readonly type: ElementType; readonly occurs: Occurs }
    /** All children in their order, as a list of choices. */
    | { readonly kind: "content"; readonly isMixed: boolean; readonly choices: readonly Choice[] }
    /** Children whose names are data, like the keys of a map. They become an `x.record`. */
    | { readonly kind: "entries" }
  );

export type Occurs = "once" | "optional" | "repeated";
export type Choice = readonly [name: string, type: ElementType];

export interface Layout {
  /** For an element that has nothing but text. It then has no fields. */
  readonly scalar: ScalarKind | undefined;
  readonly fields: readonly Field[];
  readonly isNullable: boolean;
}

/** If an element has more distinct text-only children than this, their names are taken to be data and not fields. */
const MOST_FIELDS = 500;

export function layoutOf(type: ElementType, prefixes: Prefixes, nilNames: ReadonlySet<XmlName>): Layout {
  const nilUses = [...type.attributes].filter(([name]) => nilNames.has(name));
  const isNullable = !type.isRecord && nilUses.length === 1 && nilUses[0][1].count === type.nilCount;
  const nulls = isNullable ? type.nilCount : 0;
  const count = type.count - nulls;
  const attributes = [...type.attributes].filter(([name]) => !(isNullable && nilNames.has(name)));
  const mayBeEmpty = type.emptyCount > nulls;
  const textKind = type.hasText ? type.texts.kind(type.name.localName) : STRING;
  if (attributes.length + type.children.size === 0) {
    return { scalar: mayBeEmpty ? STRING : textKind, fields: [], isNullable };
  }

  const keys = new Keys();
  const content = contentFields(type, count, prefixes, keys);
  const fields = attributes.map(([name, use]): Field => {
    const xpath = `@${prefixes.spell(name)}`;
    const scalar = use.values.kind(name.localName);
    return { kind: "value", key: keys.take(name.localName, xpath), xpath, scalar, isOptional: use.count < count };
  });
  if (type.children.size === 0 && type.hasText) {
    const isOptional = mayBeEmpty && textKind !== STRING;
    fields.push({ kind: "value", key: keys.take("value", "#text"), xpath: ".", scalar: textKind, isOptional });
  }
  return { scalar: undefined, fields: fields.concat(content), isNullable };
}

function contentFields(type: ElementType, count: number, prefixes: Prefixes, keys: Keys): Field[] {
  const { children, hasText, interleaves } = type;
  if (children.size === 0) return [];
  const isMap = children.size > MOST_FIELDS &&
    [...children].every(([name, use]) => !use.repeats && isLeaf(use.type) && prefixes.spell(name) === name.localName);
  if (isMap && !hasText) return [{ kind: "entries", key: keys.take("entries") }];
  // A schema writes XML in the order of its fields, so each field comes after those that it followed in any sample.
  let hasOneOrder = !interleaves;
  const order = postOrder(children.keys(), (name) => [...children.get(name)!.follows], () => hasOneOrder = false);
  if (hasText || !hasOneOrder) {
    const choices = [...children].map(([name, use]): Choice => [prefixes.spell(name), use.type]);
    return [{ kind: "content", key: keys.take(hasText ? "content" : "children"), isMixed: hasText, choices }];
  }
  const attributeNames = new Set([...type.attributes.keys()].map((name) => prefixes.spell(name)));
  return order.map((name): Field => {
    const use = children.get(name)!;
    const spelled = prefixes.spell(name);
    const key = keys.take(name.localName, spelled);
    // With no selector, a field whose child is absent would read the attribute of that name.
    const xpath = key === spelled && !attributeNames.has(spelled) ? undefined : spelled;
    const occurs = use.repeats ? "repeated" : use.count < count ? "optional" : "once";
    return { kind: "child", key, xpath, type: use.type, occurs };
  });
}

/** An element with only text and no prefix, so that `name()` is a reliable key for it. */
function isLeaf({ name, attributes, children }: ElementType): boolean {
  return attributes.size + children.size === 0 && name.prefix === "";
}

/** The types that the layout refers to. A type that is used twice is listed twice. */
export function typesIn({ fields }: Layout): ElementType[] {
  return fields.flatMap((field) =>
    field.kind === "child" ? [field.type] : field.kind === "content" ? field.choices.map(([, type]) => type) : []
  );
}
