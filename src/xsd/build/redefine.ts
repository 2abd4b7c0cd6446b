/** Puts the definitions inside each `xs:redefine` in the place of the originals: Part 1, section 4.2.2. */
import { postOrder } from "../../syntax/post_order.ts";
import { childOf, type SchemaDocument, type SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { showName } from "../qnames.ts";
import { type Definitions, spaceOf } from "./definitions.ts";
import { occurrencesOf } from "./particles.ts";

/**
 * Gives a map from each redefined group or attribute group that does not refer to its original, to that original. The
 * caller must check that each of them is a restriction of its original.
 */
export function applyRedefinitions(documents: SchemaDocument[], definitions: Definitions): Map<SchemaNode, SchemaNode> {
  postOrder(documents, redefinedBy, ({ root }) => {
    throw new XsdError("This schema redefines one that in turn redefines it", root);
  });
  const restricting = new Map<SchemaNode, SchemaNode>();
  for (const document of postOrder(documents, includedBy)) {
    for (const [redefine, source] of document.includes) {
      if (redefine.children.length === 0) continue;
      const sources = new Set(postOrder([source], includedBy));
      for (const node of redefine.children) {
        const original = replace(node, sources, definitions);
        const reference = selfReferenceIn(node, definitions);
        if (reference === undefined) restricting.set(node, original);
        else definitions.selfReferences.set(reference, original);
      }
    }
  }
  return restricting;
}

function includedBy(document: SchemaDocument): SchemaDocument[] {
  return [...document.includes.values()];
}

function redefinedBy({ includes }: SchemaDocument): SchemaDocument[] {
  return [...includes].filter(([node]) => node.children.length > 0).map(([, source]) => source);
}

function replace(node: SchemaNode, sources: Set<SchemaDocument>, definitions: Definitions): SchemaNode {
  const space = spaceOf(node);
  const name = definitions.nameOf(node);
  const original = definitions.in(space).get(name);
  if (original?.kind !== node.kind || original.document === node.document || !sources.has(original.document)) {
    const problem = original?.kind === node.kind ? "is already defined elsewhere" : "is not in the schema to redefine";
    throw new XsdError(`The xs:${node.kind} ${showName(name)} ${problem}`, node);
  }
  definitions.in(space).set(name, node);
  definitions.all.push(node);
  return original;
}

function selfReferenceIn(node: SchemaNode, definitions: Definitions): SchemaNode | undefined {
  const name = definitions.nameOf(node);
  const namesItself = (candidate: SchemaNode, attribute: string) => {
    const written = candidate.attributes.get(attribute);
    return written !== undefined && definitions.resolveName(candidate, written) === name;
  };
  if (spaceOf(node) === "type") {
    const derivation = childOf(childOf(node, "simpleContent", "complexContent") ?? node, "restriction", "extension");
    if (derivation !== undefined && namesItself(derivation, "base")) return derivation;
    throw new XsdError(`To redefine the type ${showName(name)}, restrict or extend it under the same name`, node);
  }
  const [reference, second] = descendants(node, node.kind).filter((candidate) => namesItself(candidate, "ref"));
  if (second !== undefined || (reference !== undefined && occurrencesOf(reference).some((count) => count !== 1))) {
    throw new XsdError(`The redefinition of ${showName(name)} can hold its original just once`, second ?? reference);
  }
  return reference;
}

function descendants(node: SchemaNode, kind: string): SchemaNode[] {
  return node.children.flatMap((child) =>
    child.kind === kind ? [child] : child.kind === "element" ? [] : descendants(child, kind)
  );
}
