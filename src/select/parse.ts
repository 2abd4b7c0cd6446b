/** Parses the XPath of a stream or a schema. */

import { type Expression, typeOf } from "../xpath/ast.ts";
import { UnboundNameError, XPathError } from "../xpath/error.ts";
import { parseXPath } from "../xpath/parser.ts";
import { readsOf } from "../xpath/reads.ts";

/** An XPath, as it was written and as it was parsed. */
export interface ParsedXPath {
  readonly source: string;
  readonly expression: Expression;
}

/** Refuses variables, to which `user` can give no value. */
export function parseSelector(source: string, user = "a schema"): ParsedXPath {
  if (typeof source !== "string") throw new TypeError(`Cannot use ${typeof source} as an XPath: it must be a string`);
  const expression = parseXPath(source);
  const [variable] = readsOf(expression).variables;
  if (variable === undefined) return { source, expression };
  const { name, position } = variable;
  throw new UnboundNameError("variable", name, `The variable $${name} has no value in ${user}`, source, position);
}

/** Throws unless the XPath selects nodes. `need` says what they are wanted for. */
export function needNodes({ source, expression }: ParsedXPath, need: string): void {
  const type = typeOf(expression);
  if (type !== "node-set") {
    throw new XPathError(`${need}, but this expression gives a ${type}`, source, 0, "invalid_type");
  }
}
