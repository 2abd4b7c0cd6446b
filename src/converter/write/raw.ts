/** Checks the text of an `x.raw()` before it goes out unescaped. */

import { openReaderSync } from "../../reading/open.ts";
import { readAllSync } from "../../reading/read_all.ts";
import { prefixCheck, readSnippet } from "../../reading/snippet.ts";
import { treeBuilderFor } from "../../select/element_tree.ts";
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { decodeSimple } from "../../syntax/references.ts";
import { NONE, type Tree } from "../../tree/tree.ts";
import type { Serializer } from "../../writer/serializer.ts";
import type { Step } from "../../xpath/ast.ts";
import { compileXPath } from "../../xpath/compile.ts";
import { nameTest, path, step } from "../../xpath/expressions.ts";
import { expected, type Invalid, invalid } from "../issues.ts";
import type { PlainStep } from "../selectors/plain_path.ts";

/** Gives a whole element as it is to be written at the serialiser's place, or the reason why it cannot stand there. */
export type Fit = (element: string, xml: Serializer) => string | Invalid;

const START_OF_TAG = /^<[^\s/>]+/;
const DECLARES_DEFAULT = /^<[^\s/>]+(\s+[^\s=]+\s*=\s*("[^"]*"|'[^']*'))*?\s+xmlns\s*=/;
const UNPREFIXED_TAG = /<[^\s:/>!?]+[\s/>]/;

export function checkRaw(text: string, xml: Serializer): Invalid | undefined {
  const prolog = xml.refersToControls ? '<?xml version="1.1"?>' : "";
  // The serialiser gives a URI as the output spells it.
  const checkTag = prefixCheck((prefix) => decodeSimple(xml.uriOf(prefix) ?? ""));
  const error = readSnippet(text, { prolog, checkTag });
  return error && invalid("invalid_xml", `The raw XML is not well-formed: ${withoutAdvice(messageOf(error))}`, error);
}

/** The element must be one that would be read back by the same step. It must declare the namespaces that it uses. */
export function fitFor({ name, test, predicates = [] }: PlainStep, namespaces: Namespaces | undefined): Fit {
  const selects = selectorTest(step("child", test, ...predicates), namespaces);
  const wanted = name.endsWith("*") ? "one element that is allowed here" : `one element "${name}"`;
  return (given, xml) => {
    const element = given.trim();
    if (!/^<[^!?]/.test(element) || !selects(element)) {
      return expected("invalid_xml", `${wanted}, which declares its namespaces`, given);
    }
    const wouldInherit = namespaces && xml.uriOf("") && UNPREFIXED_TAG.test(element) && !DECLARES_DEFAULT.test(element);
    return wouldInherit ? element.replace(START_OF_TAG, '$& xmlns=""') : element;
  };
}

/** Tests whether a step selects the root of a document, or an attribute of it. Anything but a document fails. */
export function selectorTest(last: Step, namespaces: Namespaces | undefined): (xml: string) => boolean {
  const steps = last.axis === "attribute" ? [step("child", nameTest("*")), last] : [last];
  const xpathNamespaces = namespaces && { xsi: XSI_NAMESPACE, ...namespaces };
  const query = compileXPath(path("context", ...steps), "", { xpathNamespaces });
  return (xml) => {
    const tree = treeOfText(xml);
    return tree !== undefined && query.first(tree, 0) !== NONE;
  };
}

function treeOfText(xml: string): Tree | undefined {
  try {
    return readAllSync(openReaderSync(xml, { maxDepth: Infinity }), (reader) => {
      const builder = treeBuilderFor(reader, {});
      return { readTape: () => builder.addTokens(reader, 0, reader.tape.end), finish: () => builder.finish() };
    });
  } catch {
    return undefined;
  }
}
