/** The forms that the values of a schema document's attributes take. */
import { isNcName, isQName } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { listOf } from "../qnames.ts";
import { BUILT_IN_TYPES } from "../simple/built_in.ts";
import { expectForm } from "../simple/expectations.ts";
import { Mismatch, parseValue, wordsOf } from "../simple/values.ts";

export interface Form {
  /** The white space of `value` must be collapsed already. */
  accepts(value: string): boolean;
  readonly expected: string;
}

function builtIn(name: string, expected?: string): Form {
  const type = BUILT_IN_TYPES.get(name)!;
  const accepts = (value: string) => !(parseValue(type, value, () => undefined) instanceof Mismatch);
  return { accepts, expected: expected ?? expectForm(type) };
}

function oneOf(...words: string[]): Form {
  return { accepts: (value) => words.includes(value), expected: listOf(words.map(quote)) };
}

function someOf(...words: string[]): Form {
  return {
    accepts: (value) => value === "#all" || wordsOf(value).every((word) => words.includes(word)),
    expected: `"#all", or any of ${listOf(words.map(quote), "and")}`,
  };
}

function isCount(value: string): boolean {
  return /^(\+?\d+|-0+)$/.test(value);
}

function isNamespace(word: string): boolean {
  return word === "##targetNamespace" || word === "##local" || FORMS.uri.accepts(word);
}

/** The form `text` is not among these: it takes any value, and keeps its white space. */
export const FORMS: Readonly<Record<string, Form>> = {
  name: { ...builtIn("NCName"), accepts: isNcName },
  qname: { accepts: isQName, expected: "a name such as Address or xs:string" },
  qnames: { accepts: (value) => wordsOf(value).every(isQName), expected: "names such as Address or xs:string" },
  uri: builtIn("anyURI"),
  language: builtIn("language"),
  boolean: builtIn("boolean"),
  count: { accepts: isCount, expected: "a whole number of at least 0" },
  positive: builtIn("positiveInteger", "a whole number of at least 1"),
  limit: { accepts: (value) => value === "unbounded" || isCount(value), expected: `a whole number or "unbounded"` },
  form: oneOf("qualified", "unqualified"),
  use: oneOf("optional", "required", "prohibited"),
  process: oneOf("strict", "lax", "skip"),
  whiteSpace: oneOf("preserve", "replace", "collapse"),
  complexSet: someOf("extension", "restriction"),
  blockSet: someOf("extension", "restriction", "substitution"),
  simpleSet: someOf("restriction", "list", "union"),
  finalSet: someOf("extension", "restriction", "list", "union"),
  namespaces: {
    accepts: (value) => value === "##any" || value === "##other" || wordsOf(value).every(isNamespace),
    expected: `"##any", "##other", or a list of URIs, "##targetNamespace" and "##local"`,
  },
};
