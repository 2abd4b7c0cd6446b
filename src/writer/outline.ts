import { misplaced } from "./error.ts";

/**
 * What may stand outside the elements. A declaration or a DOCTYPE makes the output a document, with one root and no
 * text around it; without either it is a fragment. Each `check…` throws or does nothing.
 */
export class Outline {
  /** Something has been written. */
  started = false;
  isDocument = false;
  hasDoctype = false;
  /** An element has been written, or text in a fragment. */
  hasContent = false;
  /** Raw markup has been written, which may have been the root. */
  hasRaw = false;
  ended = false;

  checkMisc(what: string): void {
    if (this.ended) throw misplaced(what, "the document has ended");
  }

  checkDeclaration(): void {
    const what = "the XML declaration";
    this.checkMisc(what);
    if (this.started) throw misplaced(what, "it must come before everything else");
  }

  checkDoctype(): void {
    const what = "the DOCTYPE";
    this.checkMisc(what);
    if (this.hasDoctype) throw misplaced(what, "the document has one already");
    if (this.hasContent) throw misplaced(what, "it must come before any element or text");
  }

  checkRoot(name: string): void {
    if (!this.ended && !(this.isDocument && this.hasContent)) return;
    const what = `element "${name}"`;
    this.checkMisc(what);
    throw misplaced(what, "a document has only one root element");
  }

  checkText(what: string): void {
    this.checkMisc(what);
    if (this.isDocument) throw misplaced(what, "a document has no text outside its root element");
  }

  lacksRoot(): boolean {
    return this.isDocument && !this.hasContent && !this.hasRaw;
  }
}
