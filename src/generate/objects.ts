/** An object's schema and its TypeScript type, from its fields and the choices among them. */
import { type Code, type Field, membersOf } from "./code.ts";
import type { Declared } from "./context.ts";
import { uses } from "./declarations.ts";
import { braces, brackets, quoted, union } from "./typescript.ts";

export interface Shape {
  readonly fields: readonly Field[];
  readonly choices: readonly Choice[];
  /** The children may come in any order. */
  readonly keepsOrder: boolean;
  /** Spells the name of its type, which an element may repeat in `xsi:type`. */
  readonly ownType?: () => string;
}

/** The fields of each branch, which are optional or required as that branch has them. */
type Choice = readonly (readonly Field[])[];

/** TypeScript multiplies out an intersection of unions. Further choices of an object are checked only at run time. */
const MOST_COMBINATIONS = 400;

/** `literal` is the expression for the fields' schemas. `base` is a type that has some of the keys already. */
export function objectCode(
  shape: Shape,
  literal: string,
  base?: { name: string; keys: readonly string[] },
): Code & Declared {
  let combinations = 1;
  const typed = shape.choices.filter(({ length }, i) => (combinations *= length) <= MOST_COMBINATIONS || i === 0);
  const elsewhere = new Set([...base?.keys ?? [], ...typed.flat(2).map(({ key }) => key)]);
  const rest = shape.fields.filter(({ key }) => !elsewhere.has(key));
  const options = [shape.keepsOrder ? "keepOrder: true" : [], shape.ownType ? `type: ${quoted(shape.ownType())}` : []]
    .flat();
  const object = `xs.object(${literal}${options.length > 0 ? `, ${braces(options)}` : ""})`;
  const schema = shape.choices.reduce(checked, object);
  if (typed.length === 0) {
    if (rest.length === 0) return { schema, type: base?.name ?? "Record<string, never>" };
    return { schema, type: membersOf(rest, true), heading: base ? ` extends ${base.name}` : "" };
  }
  const unions = typed.map((choice) => {
    const branches = union(
      choice.map((fields) => fields.length > 0 ? membersOf(fields, false) : "Record<never, never>"),
    );
    return `${uses("OneOf")}<${branches}${branches.includes("\n") ? "\n" : ""}>`;
  });
  return { schema, type: [base?.name ?? [], rest.length > 0 ? membersOf(rest, true) : [], unions].flat().join(" & ") };
}

function checked(schema: string, choice: Choice): string {
  const branches = choice.map((fields) => fields.map(({ key, isOptional }) => isOptional ? `${key}?` : key).join(" "));
  const nillable = new Set(choice.flat().filter(({ isNullable }) => isNullable).map(({ key }) => quoted(key)));
  return `${uses("choosing")}(${brackets(branches.map(quoted))}, ${schema}${
    nillable.size > 0 ? `, ${brackets([...nillable])}` : ""
  })`;
}
