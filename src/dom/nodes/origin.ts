import type { Source } from "../source.ts";
import type { Document } from "./document.ts";

/**
 * What many nodes share, which saves a field in each. It is a class because V8 may put the objects of a literal among
 * the old ones, from where this one would keep a whole dead document alive until the next full collection.
 *
 * @internal
 */
export class Origin {
  readonly document: Document;
  /** The parsed text that the nodes came from, if any. */
  readonly source: Source | undefined;

  constructor(document: Document, source?: Source) {
    this.document = document;
    this.source = source;
  }

  /** The origin in this one's document for a node of `source`. */
  with(source: Source | undefined): Origin {
    return source === this.source ? this : source ? new Origin(this.document, source) : this.document._created;
  }
}
