/** Ties the rewriter together: collects the edits, and makes them while its bytes are read. */

import { items } from "../../reading/items.ts";
import type { Held } from "../../select/holding.ts";
import type { XmlSource } from "../../tokenizer/input/kinds.ts";
import { checkKeys, type Edit, Edits } from "../edit.ts";
import type { XmlEditorOptions, XmlEdits, XmlRewriter } from "../types.ts";
import { Editing } from "./editing.ts";
import { follow, routed, type RoutedEdit } from "./follow.ts";
import { routesOf } from "./route.ts";

/**
 * The editor for input of any size. Add the edits, and then read the result's bytes. All other bytes stay as they are.
 *
 * ```ts
 * import { rewriteXml } from "@xylem/xml/edit";
 *
 * const shed = rewriteXml("<shed><tool kg='2'/><junk/></shed>").set("//tool/@kg", 3).remove("//junk");
 * console.log(await new Response(shed.readable).text()); // <shed><tool kg='3'/></shed>
 * ```
 *
 * An edit throws `TypeError` for an XPath that needs the whole document. Any other error is thrown by the reading.
 */
export function rewriteXml(source: XmlSource, options: XmlEditorOptions = {}): XmlRewriter {
  return new Rewriter(source, options);
}

/** The most that the edits which `call` makes would hold of a stream. Throws `XPathError` for a wrong XPath. */
export function heldBy(call: (editor: XmlEdits<string>) => unknown): Held {
  const all: Held[] = [];
  call(
    new class extends Edits<string> {
      protected override add(xpath: string, edit: Edit): void {
        all.push(...routesOf(xpath, edit).map(({ held }) => held));
      }
    }({}),
  );
  return (["document", "root", "element"] as const).find((held) => all.includes(held)) ?? "nothing";
}

export class Rewriter extends Edits<string> implements XmlRewriter {
  readonly #source: XmlSource;
  readonly #options: XmlEditorOptions;
  readonly #edits: RoutedEdit[] = [];
  #hasBegun = false;
  #editing: Editing | undefined;
  #readable: ReadableStream<Uint8Array> | undefined;

  constructor(source: XmlSource, options: XmlEditorOptions) {
    super(options);
    this.#source = source;
    this.#options = options;
  }

  /** Whether the bytes so far may differ from the source's. */
  get hasChanged(): boolean {
    return this.#editing?.output.differs ?? false;
  }

  get readable(): ReadableStream<Uint8Array> {
    if (this.#readable !== undefined) return this.#readable;
    const chunks = this[Symbol.asyncIterator]();
    return this.#readable = new ReadableStream({
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: async () => void await chunks.return(),
    }, { highWaterMark: 0 });
  }

  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void, undefined> {
    return items(() => {
      if (this.#hasBegun) throw new TypeError("Cannot read a rewriter twice: make a new one");
      this.#hasBegun = true;
      return follow(this.#source, this.#options, this.#edits, (builder) => {
        const editing = this.#editing = new Editing(builder);
        const give = (items: Uint8Array[], bytes: Uint8Array) => void (bytes.length > 0 && items.push(bytes));
        return { advance: (items) => give(items, editing.advance()), finish: (items) => give(items, editing.finish()) };
      });
    }, this.#options.signal);
  }

  protected override add(xpath: string, edit: Edit): void {
    if (this.#hasBegun) throw new TypeError("Cannot add an edit: the reading has begun");
    checkKeys(edit.options, true);
    const added = routed(xpath, edit);
    if (added.routes.some(({ held }) => held === "document")) {
      throw new TypeError(`Cannot rewrite a stream by ${xpath}: it needs the whole document; use editXml`);
    }
    this.#edits.push(added);
  }
}
