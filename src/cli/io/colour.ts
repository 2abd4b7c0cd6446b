/**
 * Colours XML and JSON for a terminal. It works on bytes and keeps its state between chunks, so that any command's
 * output can pass through it, in any encoding that has ASCII in it and however it is cut.
 */
import { Buffer } from "node:buffer";

const PLAIN = "";
const NAME = "34";
const ATTRIBUTE = "36";
const STRING = "32";
const LITERAL = "33";
const ASIDE = "90";

/** A stretch of output, which runs from where `opens` matches through `closes`. */
interface Span {
  readonly opens: RegExp;
  readonly closes?: string;
  readonly colour: string;
  /** The mode that holds after it. */
  readonly next?: string;
}

const MODES: Record<string, readonly Span[]> = {
  xml: [
    { opens: /[^<]+/y, colour: PLAIN },
    { opens: /<!--/y, closes: "-->", colour: ASIDE },
    { opens: /<!\[CDATA\[/y, closes: "]]>", colour: PLAIN },
    { opens: /<\?/y, closes: "?>", colour: ASIDE },
    { opens: /<![^<>]*>?/y, colour: ASIDE },
    { opens: /<\/?[^ \t\r\n/>]*/y, colour: NAME, next: "tag" },
  ],
  tag: [
    { opens: /[ \t\r\n=]+/y, colour: PLAIN },
    { opens: /"/y, closes: '"', colour: STRING },
    { opens: /'/y, closes: "'", colour: STRING },
    { opens: /\/?>/y, colour: NAME, next: "xml" },
    { opens: /\/|[^ \t\r\n="'/>]+/y, colour: ATTRIBUTE },
  ],
  json: [
    { opens: /[ \t\r\n{}[\],:]+/y, colour: PLAIN },
    { opens: /"(?:[^"\\]|\\.){0,256}"(?=:)/y, colour: NAME },
    { opens: /"/y, colour: STRING, next: "string" },
    { opens: /[^ \t\r\n{}[\],:"]+/y, colour: LITERAL },
  ],
  string: [
    { opens: /[^"\\]+|\\["\\]?/y, colour: STRING },
    { opens: /"/y, colour: STRING, next: "json" },
  ],
};

/**
 * Recognises UTF-16 by its byte-order mark or its zero bytes. Such output is left uncoloured, because an escape
 * sequence would put its two-byte units out of step.
 */
// deno-lint-ignore no-control-regex
const UTF_16 = /^(\xff\xfe|\xfe\xff|.?\x00)/s;

export class Colourer {
  #mode: string | undefined;
  /** The span that the last chunk left open. */
  #open: Span | undefined;

  constructor(syntax: "xml" | "json") {
    this.#mode = syntax;
  }

  /** Every colour ends within the chunk, so that a message or a prompt after it is plain. */
  paint(bytes: Uint8Array): Uint8Array {
    const text = Buffer.from(bytes).toString("latin1");
    if (UTF_16.test(text)) this.#mode = undefined;
    if (this.#mode === undefined) return bytes;
    let [painted, current] = ["", PLAIN];
    for (let at = 0; at < text.length;) {
      const { colour, end } = this.#spanAt(text, at);
      if (colour !== current) painted += `\x1b[${colour}m`;
      painted += text.slice(at, end);
      [current, at] = [colour, end];
    }
    return Buffer.from(current === PLAIN ? painted : `${painted}\x1b[m`, "latin1");
  }

  #spanAt(text: string, start: number): { colour: string; end: number } {
    const span = this.#open ?? MODES[this.#mode!].find(({ opens }) => {
      opens.lastIndex = start;
      return opens.test(text);
    })!;
    const { opens, closes, colour, next } = span;
    const inside = this.#open ? start : opens.lastIndex;
    this.#mode = next ?? this.#mode;
    if (closes === undefined) return { colour, end: inside };
    const close = text.indexOf(closes, inside);
    this.#open = close < 0 ? span : undefined;
    return { colour, end: close < 0 ? text.length : close + closes.length };
  }
}
