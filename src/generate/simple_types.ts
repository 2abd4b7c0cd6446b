/** The schema and the TypeScript type for a simple type, with a check for each of its facets. */
import type { BoundName, Facets, SimpleType, ValueConstraint } from "../xsd/components.ts";
import { XSD_NAMESPACE } from "../xsd/qnames.ts";
import { keyOf } from "../xsd/simple/values.ts";
import type { Code } from "./code.ts";
import type { Context } from "./context.ts";
import { uses } from "./declarations.ts";
import { constantOfForm, FORMS, testOfForm } from "./helpers.ts";
import { patternOf } from "./patterns.ts";
import { arrayOf, brackets, quoted, union } from "./typescript.ts";
import { comparerOf, formOfValue, integerBounds, literalsOf, samenessOf } from "./values.ts";

const BOUNDS: Readonly<Record<BoundName, readonly [operator: string, words: string, method?: string]>> = {
  minInclusive: [">=", "at least", "min"],
  minExclusive: [">", "more than"],
  maxInclusive: ["<=", "at most", "max"],
  maxExclusive: ["<", "less than"],
};

export function simpleCode(context: Context, type: SimpleType): Code {
  const { name, documentation } = type;
  if (name === undefined || name.namespace === XSD_NAMESPACE && !context.schema.types.has(name)) {
    return codeOf(context, type);
  }
  return context.named(type, "", () => context.wishesFor(name), () => ({ ...codeOf(context, type), documentation }));
}

/** A fixed value is an enumeration of one. */
export function withFixed(type: SimpleType, constraint: ValueConstraint | undefined): SimpleType {
  if (!constraint?.fixed) return type;
  const { value, text } = constraint;
  const enumeration = new Map([value === undefined ? [`"${text}`, text] : [keyOf(value), value.text]]);
  return { ...type, name: undefined, base: type, facets: { ...type.facets, enumeration } };
}

function codeOf(context: Context, type: SimpleType): Code {
  const { base, facets } = type;
  const addsNothing = base?.name && type.name?.namespace !== XSD_NAMESPACE && base.builtIn === type.builtIn &&
    base.item === type.item && base.members === type.members &&
    (Object.keys(facets) as (keyof Facets)[]).every((facet) =>
      facet === "fixed" || facets[facet] === base.facets[facet]
    );
  if (addsNothing) return simpleCode(context, base);
  const literals = literalsOf(type);
  if (literals === undefined) return plainCode(context, type);
  const list = brackets(literals);
  // `x.enum` only trims, and takes blank text for an absent value.
  const isWord = facets.whiteSpace === "preserve" ? /^".*[^\s"].*"$/ : /^"[^\s]+"$/;
  const sameness = samenessOf(type);
  if (sameness === undefined && !type.members && literals.length > 0 && literals.every((each) => isWord.test(each))) {
    return { schema: `x.enum(${list})`, type: union(literals) };
  }
  const plain = plainCode(context, type);
  const schema = `${uses("oneOf")}(${plain.schema}, ${list}${sameness ? `, ${sameness}` : ""})`;
  return { schema, type: literals.every((each) => /^(?:"|-?\d|true|false)/.test(each)) ? union(literals) : plain.type };
}

/** With every facet but the enumeration. */
function plainCode(context: Context, type: SimpleType): Code {
  const pattern = patternOf(type);
  const form = formOfValue(type);
  switch (form) {
    case "list":
      return listCode(context, type, pattern);
    case "union": {
      const members = type.members!.map((member) => simpleCode(context, member));
      const schema = `xs.union(${brackets(members.map(({ schema }) => schema))})`;
      return { schema, type: union(members.map(({ type }) => type)) };
    }
    case "text": {
      const { schema } = plainCode(context, { ...type, facets: { ...type.facets, patterns: undefined } });
      return { schema: `${uses("asText")}(${schema}, ${uses("token")}.pattern(${pattern}))`, type: "string" };
    }
    case "number":
    case "bigint":
      return { schema: integerSchema(type, form, pattern), type: form };
    case "float":
      return { schema: floatSchema(type), type: "number" };
    case "boolean":
      return { schema: pattern === undefined ? "x.boolean()" : booleanSchema(pattern), type: "boolean" };
    case "bytes":
      return { schema: `x.base64()${lengthCheck(type.facets, "bytes")}`, type: "Uint8Array" };
    case "qname": {
      context.hasQNames = true;
      const test = `(name) => ${pattern}.test(${uses("spellingOf")}(name))`;
      return {
        schema: `xs.qname()${pattern ? refine(test, `Expected a name that matches ${pattern}`) : ""}`,
        type: "XmlQName",
      };
    }
    case "string":
      return {
        schema: (type.primitive!.name === "decimal" ? decimalSchema : stringSchema)(type, pattern),
        type: "string",
      };
  }
}

function listCode(context: Context, type: SimpleType, pattern: string | undefined): Code {
  let item = simpleCode(context, type.item!);
  // A pattern of the whole list is about the spelling of the items, so they stay text.
  const form = formOfValue(type.item!);
  if (pattern && form !== "string" && form !== "qname") {
    item = { schema: `${uses("asText")}(${item.schema})`, type: "string" };
  }
  const matches = pattern
    ? refine(
      `(items) => ${pattern}.test(items${form === "qname" ? `.map(${uses("spellingOf")})` : ""}.join(" "))`,
      `Expected a list that matches ${pattern}`,
    )
    : "";
  return { schema: `xs.list(${item.schema})${lengthCheck(type.facets, "items")}${matches}`, type: arrayOf(item.type) };
}

function stringSchema(type: SimpleType, pattern: string | undefined): string {
  const { facets } = type;
  let builtIn: SimpleType | undefined = type;
  while (builtIn !== undefined && !Object.hasOwn(FORMS, builtIn.builtIn)) builtIn = builtIn.base;
  const form = builtIn?.builtIn;
  const [min, max] = lengthsOf(facets).map((length) => form === "hexBinary" ? 2 * length : length);
  const checks = (min > 0 || max < Infinity ? `.characters(${min}${max < Infinity ? `, ${max}` : ""})` : "") +
    (pattern ? `.pattern(${pattern})` : "");
  const start = facets.whiteSpace === "collapse"
    ? uses("token")
    : `x.string()${facets.whiteSpace === "replace" ? '.whiteSpace("replace")' : ""}`;
  if (form === undefined) return start + checks;
  const schema = checks === ""
    ? uses(constantOfForm(form))
    : start + checks + refine(uses(testOfForm(form)), `Expected ${FORMS[form][0]}`);
  return schema + boundsOf(facets).map((bound) => comparison(type, bound)).join("");
}

function decimalSchema(type: SimpleType, pattern: string | undefined): string {
  const { totalDigits = Infinity, fractionDigits } = type.facets;
  const bounds = boundsOf(type.facets);
  const digits = totalDigits < Infinity || fractionDigits !== undefined
    ? `.digits(${totalDigits}${fractionDigits === undefined ? "" : `, ${fractionDigits}`})`
    : "";
  return "x.decimal()" + bounds.map(({ method, text }) => method ? `.${method}(${quoted(text)})` : "").join("") +
    digits +
    bounds.map((bound) => bound.method ? "" : comparison(type, bound)).join("") +
    (pattern ? refine(`(text) => ${pattern}.test(text)`, `Expected a decimal that matches ${pattern}`) : "");
}

function integerSchema(type: SimpleType, form: "number" | "bigint", pattern: string | undefined): string {
  const [min, max] = integerBounds(type);
  if (form === "number" && pattern === undefined) return `x.number().int().min(${min}).max(${max})`;
  const schema = pattern
    ? `${uses("integerLike")}(${pattern}, ${form === "number" ? "Number" : "BigInt"})`
    : "x.bigint()";
  const suffix = form === "bigint" ? "n" : "";
  const tests = [min === undefined ? [] : `n >= ${min}${suffix}`, max === undefined ? [] : `n <= ${max}${suffix}`]
    .flat();
  const range = max === undefined ? `at least ${min}` : min === undefined ? `at most ${max}` : `${min} to ${max}`;
  return schema + (tests.length > 0 ? refine(`(n) => ${tests.join(" && ")}`, `Expected ${range}`) : "");
}

function floatSchema({ facets, primitive }: SimpleType): string {
  const methods: string[] = [];
  const tests: string[] = [];
  for (const { method, operator, words, text } of boundsOf(facets)) {
    const limit = Number(text.replace("INF", "Infinity"));
    const isRounded = primitive!.name === "float" && Math.fround(limit) !== limit;
    const [value, bound] = primitive!.name === "float"
      ? ["Math.fround(n)", isRounded ? `Math.fround(${limit})` : limit]
      : ["n", limit];
    if (method && !isRounded) methods.push(`.${method}(${limit})`);
    else tests.push(refine(`(n) => ${value} ${operator} ${bound}`, `Expected ${words} ${text}`));
  }
  return ["x.number().float()", ...methods, ...tests].join("");
}

function booleanSchema(pattern: string): string {
  const spell =
    `(value) => (value ? ["true", "1"] : ["false", "0"]).find((text) => ${pattern}.test(text)) ?? String(value)`;
  return `${uses("asText")}(x.boolean(), ${uses("token")}.pattern(${pattern}))\n` +
    `  .transform((text) => text === "true" || text === "1", ${spell})`;
}

type Bound = ReturnType<typeof boundsOf>[number];

function boundsOf(facets: Facets) {
  return Object.entries(BOUNDS).flatMap(([name, [operator, words, method]]) => {
    const text = facets[name as BoundName]?.text;
    return text === undefined ? [] : [{ operator, words, method, text }];
  });
}

function comparison(type: SimpleType, { operator, words, text }: Bound): string {
  return refine(`(text) => ${comparerOf(type)}(text, ${quoted(text)}) ${operator} 0`, `Expected ${words} ${text}`);
}

function lengthsOf({ length, minLength = 0, maxLength = Infinity }: Facets): number[] {
  return [length ?? minLength, length ?? maxLength];
}

function lengthCheck(facets: Facets, unit: string): string {
  const [min, max] = lengthsOf(facets);
  const tests = [min > 0 ? `length >= ${min}` : [], max < Infinity ? `length <= ${max}` : []].flat();
  const range = min === max ? min : max === Infinity ? `${min} or more` : `${min} to ${max}`;
  return tests.length === 0 ? "" : refine(`({ length }) => ${tests.join(" && ")}`, `Expected ${range} ${unit}`);
}

function refine(test: string, message: string): string {
  return `\n  .refine(${test}, ${quoted(message)})`;
}
