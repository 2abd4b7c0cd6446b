/** Converts the arguments of a function to the types that it takes (XPath 2.0, section 3.1.5). */

import { quote } from "../../syntax/fault.ts";
import { chain, type Evaluate } from "../../xpath/operand.ts";
import { lenientDouble, numberOf } from "../values/cast.ts";
import { fail, WRONG_TYPE } from "../values/failure.ts";
import { type Atom, describe, isNumeric, type Item, Typed } from "../values/items.ts";
import { convertAtom } from "../values/sequence_types.ts";
import { isNode } from "../values/sequences.ts";
import { stringOf } from "../values/strings.ts";
import { FN_NAMESPACE } from "../values/types.ts";
import { singleFor, type Site } from "./construct.ts";
import { isMany, itemTypeOf, mayHoldNodes } from "./static_types.ts";
import type { Term } from "./term.ts";

export const CODEPOINT_COLLATION = `${FN_NAMESPACE}/collation/codepoint`;

/**
 * `type` is a static type, or one of these: `text` is `string?` with `""` for nothing; `printed` is the string of any
 * item or of none; `number` is its number; and `collation` must name the one that there is.
 */
export function argumentAs<T>(type: string, term: Term, site: Site, what: string): Evaluate<T> {
  return evaluatorOf(type, term, site, what) as Evaluate<T>;
}

function evaluatorOf(type: string, term: Term, site: Site, what: string): Evaluate<unknown> {
  const name = itemTypeOf(type);
  const single = singleFor(site, what);
  if (isMany(type)) {
    if (name === "item") return term.items();
    if (name === "anyAtomicType") return term.atoms();
    return chain(term.atoms(), (atoms) => atoms.map((atom) => plainAtom(atom, name, site, what)));
  }
  if (name === "collation") return chain(argumentAs<string>("string", term, site, what), checkCollation);
  if (name === "text" || name === "printed" || (name === "string" && site.isCompatible)) {
    if (term.type === "string") return term.operand.evaluate;
    if (term.type === "node-set") return term.text(single);
    const isAny = name === "printed" || site.isCompatible;
    return chain(
      term.atom(single),
      (atom) => atom === undefined ? "" : isAny ? stringOf(atom) : plainAtom(atom, "string", site, what),
    );
  }
  if (name === "number" || (name === "double" && (site.isCompatible || term.operand.type === "number"))) {
    if (term.operand.type === "number") return term.operand.evaluate;
    return term.type === "node-set" ? chain(term.text(single), lenientDouble) : chain(term.atom(single), numberOf);
  }
  if (name === "numeric" && site.isCompatible) {
    return chain(term.atom(single), (atom) => atom !== undefined && isNumeric(atom) ? atom : numberOf(atom));
  }
  return chain(mayHoldNodes(name) ? term.item(single) : term.atom(single), (item: Item | undefined) => {
    if (item === undefined) return name === type ? fail(WRONG_TYPE, `${what} must not be empty`) : undefined;
    if (name === "node" && !isNode(item)) fail(WRONG_TYPE, `${what} must be a node, not ${describe(item)}`);
    return isNode(item) || name === "item" ? item : plainAtom(item, name, site, what);
  });
}

/** A string or an integer of a restricted type is given as a plain one. */
function plainAtom(atom: Atom, type: string, site: Site, what: string): Atom {
  // All arithmetic gives doubles in compatibility mode, and `1 to $n * 2` should still work.
  if (type === "integer" && site.isCompatible && Number.isSafeInteger(atom)) return BigInt(atom as number);
  const converted = convertAtom(atom, type, what);
  return converted instanceof Typed && (type === "string" || type === "integer") ? converted.value : converted;
}

function checkCollation(uri: string): void {
  if (uri !== CODEPOINT_COLLATION) {
    fail("FOCH0002", `The collation ${quote(uri)} is not known: only ${CODEPOINT_COLLATION} is`);
  }
}
