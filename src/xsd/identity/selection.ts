/** The paths of `xs:selector` and `xs:field`: Part 1, section 3.11.6. */
import { isNcName, isQName } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import type { IdentityConstraint, NameTest, Selection, SelectionPath } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import type { QName, SchemaNames } from "../qnames.ts";

const ANY_DEPTH = /^\s*\.\s*\/\//;
const STEP = /^(?:(@|attribute\s*::)|child\s*::)?\s*(\S*)$/;

export function parseSelection(node: SchemaNode, names: SchemaNames): Selection {
  const source = node.attributes.get("xpath")!;
  return { source: source.trim(), paths: source.split("|").map((path) => parsePath(path, node, names)) };
}

export function passes({ name, namespace }: NameTest, candidate: QName): boolean {
  return name !== undefined ? name === candidate : namespace === undefined || namespace === candidate.namespace;
}

/**
 * The names of the descendants that a constraint's selector or fields can end at; undefined if a path can end at an
 * element of any name, as `a/*` does.
 */
export function namesSelectedBy({ selector, fields }: IdentityConstraint): ReadonlySet<QName> | undefined {
  const paths = [selector, ...fields].flatMap(({ paths }) => paths);
  const names = paths.filter(({ anyDepth, steps }) => anyDepth || steps.length > 0).map(({ steps }) =>
    steps.at(-1)?.name
  );
  return names.includes(undefined) ? undefined : new Set(names as QName[]);
}

/** Path ::= ('.//')? (Step '/')* (Step | '@' NameTest), where only a field may end in an attribute. */
function parsePath(path: string, node: SchemaNode, names: SchemaNames): SelectionPath {
  const steps: NameTest[] = [];
  let attribute: NameTest | undefined;
  for (const step of path.replace(ANY_DEPTH, "").split("/")) {
    if (attribute !== undefined) throw notAllowed(node);
    if (step.trim() === ".") continue;
    const [, isAttribute, test = ""] = STEP.exec(step.trim()) ?? [];
    if (!isAttribute) steps.push(parseNameTest(test, node, names));
    else if (node.kind === "field") attribute = parseNameTest(test, node, names);
    else throw notAllowed(node);
  }
  return { anyDepth: ANY_DEPTH.test(path), steps, attribute };
}

/** NameTest ::= QName | '*' | NCName ':' '*'. A name with no prefix is in no namespace, whatever the default is. */
function parseNameTest(test: string, node: SchemaNode, names: SchemaNames): NameTest {
  if (test === "*") return {};
  if (!(test.endsWith(":*") ? isNcName(test.slice(0, -2)) : isQName(test))) throw notAllowed(node);
  const colon = test.indexOf(":");
  const namespace = colon < 0 ? "" : node.resolve(test.slice(0, colon));
  if (namespace === undefined) throw new XsdError(`The prefix of ${quote(test)} is not declared`, node);
  if (test.endsWith("*")) return { namespace: names.addNamespace(namespace).other.namespace };
  return { name: names.add(namespace, test.slice(colon + 1)) };
}

function notAllowed(node: SchemaNode): XsdError {
  const examples = node.kind === "field" ? "@id, a/b or a/@id" : "a/b, .//a or a|b";
  const path = quote(node.attributes.get("xpath")!);
  return new XsdError(`Expected a plain path such as ${examples} in xs:${node.kind}, but found ${path}`, node);
}
