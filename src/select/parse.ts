/** Parses the XPath of a stream or a schema. */

import { cannotUse } from "../syntax/advice.ts";
import { type Expression, typeOf } from "../xpath/ast.ts";
import { UnboundNameError, XPathError } from "../xpath/error.ts";
import { type Constants, type OwnCall, parseXPath } from "../xpath/parser.ts";
import { readsOf } from "../xpath/reads.ts";
import type { SequenceForms } from "../xpath/sequence_forms.ts";

/** An XPath, as it was written and as it was parsed. */
export interface ParsedXPath {
  readonly source: string;
  readonly expression: Expression;
  /** Present for XPath 2.0. */
  readonly forms?: SequenceForms;
}

/** Refuses the variables that it writes, to which `user` can give no value. */
export function parseSelector(
  source: string,
  user = "a schema",
  ownCall?: OwnCall,
  constants?: Constants,
): ParsedXPath {
  if (typeof source !== "string") throw cannotUse(`${typeof source} as an XPath`, "it must be a string");
  const expression = parseXPath(source, ownCall, constants);
  const [variable] = readsOf(expression).variables.filter(({ position, name }) =>
    source.startsWith(`$${name}`, position)
  );
  if (variable === undefined) return { source, expression };
  const { name, position } = variable;
  throw new UnboundNameError("variable", name, `The variable $${name} has no value in ${user}`, source, position);
}

/** The XPath as one that selects nodes. It throws if it gives none; `need` says what they are wanted for. */
export function needNodes({ source, expression, forms }: ParsedXPath, need: string): ParsedXPath {
  const type = typeOf(forms?.nodes ?? expression);
  if (type === "node-set") return { source, expression: forms?.nodes ?? expression };
  const given = type === "sequence" ? "other values" : `a ${type}`;
  throw new XPathError(`${need}, but this expression gives ${given}`, source, 0, "invalid_type");
}
