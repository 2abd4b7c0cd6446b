/** The shape options, checked and with their defaults. */
import { cannotUse, optionsError } from "../syntax/advice.ts";
import { type NamespaceOptions, namespacesToMatch } from "../syntax/namespace_options.ts";
import { checkOptionNames } from "./option_names.ts";
import { type Rules, rulesFor } from "./rules.ts";
import type { ShapeOptions, ToObjectOptions } from "./types.ts";

export interface Shape {
  /** Every element but the root is an array. */
  readonly allArrays: boolean;
  /** Undefined if no option names an element. */
  readonly rules: Rules | undefined;
  /** `""` if `attributesKey` is set. */
  readonly attributePrefix: string;
  readonly textKey: string;
  readonly attributesKey: string | undefined;
  readonly ignoreAttributes: boolean;
  readonly trimText: boolean;
  readonly stripPrefixes: boolean;
}

/** How objects are made when reading. */
export interface Reading {
  readonly shape: Shape;
  readonly convert: ((text: string, name: string) => unknown) | undefined;
}

export function readingOf(options: ToObjectOptions<unknown>): Reading {
  const convert = options.convert ?? undefined;
  if (convert !== undefined && typeof convert !== "function") {
    throw cannotUse("the option convert", "it must be a function");
  }
  return { shape: shapeOf(options), convert };
}

export function shapeOf(options: ShapeOptions & NamespaceOptions): Shape {
  checkOptionNames(options);
  const { arrays, raw } = options;
  const attributesKey = stringOption("attributesKey", options.attributesKey);
  const textKey = stringOption("textKey", options.textKey) ?? "#text";
  if (attributesKey === textKey) {
    const [first, second] = ["textKey", "attributesKey"].map((option) => ({ option, bare: true }));
    throw optionsError(`Cannot use "${textKey}" as both `, first, " and ", second);
  }
  const stripPrefixes = Boolean(options.stripPrefixes);
  const named = typeof arrays === "boolean" ? undefined : arrays;
  return {
    allArrays: arrays === true,
    rules: (named ?? raw ?? undefined) === undefined
      ? undefined
      : rulesFor(named ?? [], raw ?? [], { stripPrefixes, namespaces: namespacesToMatch(options) }),
    attributePrefix: attributesKey === undefined ? stringOption("attributePrefix", options.attributePrefix) ?? "@" : "",
    textKey,
    attributesKey,
    ignoreAttributes: Boolean(options.ignoreAttributes),
    trimText: Boolean(options.trimText),
    stripPrefixes,
  };
}

function stringOption(option: string, value: unknown): string | undefined {
  if (typeof value === "string" || value === undefined || value === null) return value ?? undefined;
  throw cannotUse(`the option ${option}`, "it must be a string");
}
