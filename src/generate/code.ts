/** Schemas with their TypeScript types, as `generate` and `infer` both put them together. */
import { arrayOf, braces, comment, entry, property, quoted, union } from "./typescript.ts";

/** A schema as an expression, and the type of its value. */
export interface Code {
  readonly schema: string;
  readonly type: string;
}

export interface Field extends Code {
  readonly key: string;
  readonly isOptional: boolean;
  readonly isNullable?: boolean;
  readonly documentation?: string;
}

export const TEXT_BRANCH: readonly [string, Code] = ["#text", { schema: "x.string()", type: "string" }];

/** The schema with a selector. */
export function at(schema: string, selector: string | undefined): string {
  if (selector === undefined) return schema;
  const start = /^xs?\.\w+\((?=\))/.exec(schema)?.[0];
  return start ? start + quoted(selector) + schema.slice(start.length) : `${schema}.xpath(${quoted(selector)})`;
}

/** A field for at most one node. */
export function single({ schema, type }: Code, selector: string | undefined, isOptional: boolean): Omit<Field, "key"> {
  return { schema: at(schema, selector) + (isOptional ? ".optional()" : ""), type, isOptional };
}

/** A field for any number of nodes. */
export function repeated({ schema, type }: Code, selector: string | undefined): Omit<Field, "key"> {
  return { schema: `${schema}.array(${selector ? quoted(selector) : ""})`, type: arrayOf(type), isOptional: false };
}

export function nullable({ schema, type }: Code): Code {
  return { schema: `${schema}.nullable()`, type: union([type, "null"]) };
}

export function choiceCode(branches: Iterable<readonly [kind: string, code: Code]>, options = ""): Code {
  const all = [...branches];
  return {
    schema: `x.choice(${braces(all.map(([kind, { schema }]) => entry(kind, schema)))}${options})`,
    type: union(all.map(([kind, { type }]) => braces([`kind: ${quoted(kind)}`, `value: ${type}`], ";"))),
  };
}

/** The object literal of the fields' schemas. */
export function shapeOf(fields: readonly Field[], spread = false): string {
  return braces(fields.map(({ key, schema }) => entry(key, schema)), ",", spread);
}

/** The object type of their values. */
export function membersOf(fields: readonly Field[], spread: boolean): string {
  const members = fields.map(({ key, type, isOptional, documentation }) =>
    `${comment(documentation)}${property(key)}${isOptional ? `?: ${union([type, "undefined"])}` : `: ${type}`}`
  );
  return braces(members, ";", spread);
}
