/** The elements of a schema document, as they are written. */
import type { ResolvePrefix } from "../components.ts";
import type { XsdPlace } from "../error.ts";

export interface SchemaNode extends XsdPlace {
  /** Its local name; all are in the namespace of XML Schema. */
  readonly kind: string;
  /** The attributes in no namespace, and `xml:lang`. `checkDocument` normalises their white space. */
  readonly attributes: Map<string, string>;
  /** Checking the document takes the annotations out. */
  children: SchemaNode[];
  readonly resolve: ResolvePrefix;
  readonly document: SchemaDocument;
  documentation?: string;
}

/** A schema document. One with no target namespace has a separate copy for each namespace that includes it. */
export interface SchemaDocument {
  /** Its `xs:schema`. */
  root: SchemaNode;
  /** The target namespace; `""` for none. */
  namespace: string;
  /** It has taken its namespace from the document that includes it. */
  chameleon: boolean;
  /**
   * Another document already supplies this namespace, as when two imports name different copies of one schema. Where
   * both define a name, the earlier document wins and there is no error.
   */
  spare: boolean;
  /** It is in one of the locations that the caller gave. */
  isGiven?: boolean;
  /** The URIs that its root has in scope, by prefix. */
  prefixes?: ReadonlyMap<string, string>;
  /** The other namespaces that it may refer to. */
  imports: Set<string>;
  /** The documents that it includes or redefines, by the element that says so. */
  readonly includes: Map<SchemaNode, SchemaDocument>;
}

/** What one location holds: a schema, or a WSDL with any number of them. */
export interface SchemaFile {
  readonly schemas: SchemaDocument[];
  /** Only in a WSDL: the other WSDLs and schemas that it names outside its schemas, as written. */
  links?: { readonly written: string; readonly namespace: string; readonly place: XsdPlace }[];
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
