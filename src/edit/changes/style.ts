/** How new text is spelled in this document. */

import type { Declaration } from "../../syntax/markup.ts";
import { OutputEncoding, type Sample } from "../bytes/encoding.ts";

/** An edit that has been checked, and cannot fail. */
export type Change = () => void;

export class Style {
  readonly #sample: Sample;
  readonly #declaration: Declaration | undefined;
  #encoding: OutputEncoding | undefined;
  #lineEnd: string | undefined;

  constructor(sample: Sample, declaration: Declaration | undefined) {
    this.#sample = sample;
    this.#declaration = declaration;
  }

  get encoding(): OutputEncoding {
    return this.#encoding ??= new OutputEncoding(this.#sample, this.#declaration);
  }

  /** The document's first line end; `""` if it has none. */
  get lineEnd(): string {
    return this.#lineEnd ??= /\r\n?|\n/.exec(this.#sample.text)?.[0] ?? "";
  }

  /** Gives text the document's line ends in place of line feeds. */
  lines(text: string): string {
    return text.includes("\n") ? text.replaceAll("\n", this.lineEnd || "\n") : text;
  }

  text(value: string): string {
    return this.lines(this.encoding.escaper.text(value));
  }

  cdata(value: string): string {
    return this.lines(this.encoding.escaper.cdata(value));
  }

  /** Escapes an attribute value for the given kind of quote. The result does not include the quotes. */
  attribute(value: string, name: string, quote: string): string {
    const escaped = this.encoding.escaper.attribute(value, name);
    return quote === '"' ? escaped : escaped.replaceAll("&quot;", '"').replaceAll("'", "&apos;");
  }
}
