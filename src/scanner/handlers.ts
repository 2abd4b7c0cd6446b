/** The handlers of a scan, and what a path node holds of them. */
import type { PathNode } from "../paths/node.ts";

/** The handlers for one place in a document. All are optional; what they return is ignored, but for `STOP`. */
export interface XmlEvents {
  /** The element starts. Comes before its attribute handlers. */
  tagopen?: (name: string) => unknown;
  /** The element ends. */
  tagclose?: (name: string) => unknown;
  /** The characters between two tags, joined across whatever has no handler of its own here. */
  text?: (text: string) => unknown;
  /** A CDATA section. Without this handler its content is part of the text. */
  cdata?: (text: string) => unknown;
  /** A comment. */
  comment?: (text: string) => unknown;
  /** A processing instruction. */
  processinginstruction?: (target: string, data: string) => unknown;
  /** On the root events: the XML declaration as written, with `""` for what it leaves out. */
  xmlDeclaration?: (version: string, encoding: string, standalone: string) => unknown;
  /** On the root events: the DOCTYPE, with `""` for an identifier that it leaves out. */
  docType?: (name: string, publicId: string, systemId: string) => unknown;
  /** An attribute that has no handler from `addAttributeEvent` here. */
  unknownAttribute?: (name: string, value: string) => unknown;
  /** The handlers for children that no path names. It may be this very object, to reach every depth. */
  unknownElement?: XmlEvents;
}

/**
 * What a path node holds: the handlers of an element. The node of an attribute holds its element's handlers, and the
 * attribute's own handler too.
 */
export interface NodeHandlers {
  readonly events: XmlEvents;
  attribute: ((value: string) => unknown) | undefined;
  /** The `Plan` of the last scan that started at this node. */
  plan: object | undefined;
  /** The latest link of `events` at the time that its copied paths were last looked for. */
  latest: Link | undefined;
  /**
   * The node is only an intermediate step of a path. No caller has been given its handlers, so nobody can copy them,
   * and they need no link.
   */
  isUnseen: boolean;
}

/** Leads from handlers to their paths (see `copies.ts`), and hides those from whatever prints the handlers. */
export class Link {
  readonly #node: PathNode<NodeHandlers>;

  constructor(node: PathNode<NodeHandlers>) {
    this.#node = node;
  }

  get node(): PathNode<NodeHandlers> {
    return this.#node;
  }
}
