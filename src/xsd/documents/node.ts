/** The elements of a schema document, as they are written. */
import type { ResolvePrefix } from "../components.ts";
import type { XsdPlace } from "../error.ts";

export interface SchemaNode extends XsdPlace {
  /** Its local name; all are in the namespace of XML Schema. */
  readonly kind: string;
  /** Those in no namespace. Checking the document normalises their white space. */
  readonly attributes: Map<string, string>;
  /** Checking the document takes the annotations out. */
  children: SchemaNode[];
  readonly resolve: ResolvePrefix;
  readonly document: SchemaDocument;
}

/** A document with no namespace of its own is one of these for each namespace that includes it. */
export interface SchemaDocument {
  /** Its `xs:schema`. */
  root: SchemaNode;
  /** The target namespace; `""` for none. */
  namespace: string;
  /** It has taken its namespace from the document that includes it. */
  chameleon: boolean;
  /** It is a further source for a namespace, such as a second copy. What the first defines prevails. */
  spare: boolean;
  /** The other namespaces that it may refer to. */
  readonly imports: Set<string>;
  /** The documents that it includes or redefines, by the element that says so. */
  readonly includes: Map<SchemaNode, SchemaDocument>;
}

export function createDocument(): SchemaDocument {
  return { root: undefined!, namespace: "", chameleon: false, spare: false, imports: new Set(), includes: new Map() };
}

export function copyDocument({ root }: SchemaDocument): SchemaDocument {
  const document = createDocument();
  const copy = (node: SchemaNode): SchemaNode => ({ ...node, document, children: node.children.map(copy) });
  document.root = copy(root);
  return document;
}

/** The first child of any of these kinds. */
export function childOf(node: SchemaNode, ...kinds: string[]): SchemaNode | undefined {
  return node.children.find((child) => kinds.includes(child.kind));
}

/** A boolean attribute; undefined if it is absent. */
export function flagOf(node: SchemaNode, attribute: string): boolean | undefined {
  const value = node.attributes.get(attribute);
  return value === undefined ? undefined : value === "true" || value === "1";
}
