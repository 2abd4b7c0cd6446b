/** Spells text so that it reads back the same. */

import { AMPERSAND, CR, formatCodePoint, GREATER, isChar, isControl, LESS, QUOTE } from "../syntax/chars.ts";
import { TextBuilder } from "../syntax/text_builder.ts";
import { charactersOf, type Encoding, isUnicode } from "./encodings.ts";
import { cannotUse, cannotWrite, listOption } from "./error.ts";
import { Piece, type Spelling } from "./output.ts";
import type { WithNamespaces, WriterSyncOptions } from "./types.ts";

/**
 * For each context, a pattern for the code units that may not be written as they are. `literal` is for places that
 * allow no references, such as comments. `unfit` matches only what XML or the encoding may not allow anywhere.
 */
interface Repertoire {
  readonly unfit: RegExp;
  readonly literal: RegExp;
  readonly text: RegExp;
  readonly attribute: RegExp;
  /** Cached spellings for text and for attribute values, one pair for each way in which the options treat `&`. */
  readonly spellings: [Spelling, Spelling][];
}

const repertoires = /* @__PURE__ */ new Map<string, Repertoire>();

/** The characters above U+007E that may stand as they are, as part of a character class. */
function upperRange(encoding: Encoding, version: string): string {
  // XML 1.1 forbids U+007F to U+009F unless they are references, and takes U+2028 for a line end.
  const classic = version === "1.0";
  if (!isUnicode(encoding)) return (classic ? "\\x7F" : "") + charactersOf(encoding);
  return classic ? "\\x7F-\\uD7FF\\uE000-\\uFFFD" : "\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD";
}

function repertoireOf(upper: string): Repertoire {
  let repertoire = repertoires.get(upper);
  if (repertoire === undefined) {
    const allBut = (ascii: string): RegExp => new RegExp(`[^${ascii}${upper}]`, "g");
    repertoire = {
      unfit: allBut("\\t\\n\\r -~"),
      literal: allBut("\\t\\n -~"),
      text: allBut("\\t\\n -%'-;=?-~"),
      attribute: allBut(" !#-%'-;=?-~"),
      spellings: [],
    };
    repertoires.set(upper, repertoire);
  }
  return repertoire;
}

function reference(code: number): string {
  if (code === AMPERSAND) return "&amp;";
  if (code === LESS) return "&lt;";
  if (code === GREATER) return "&gt;";
  return code === QUOTE ? "&quot;" : `&#${code};`;
}

/**
 * Tabulates how the escaper writes each ASCII character. Characters that need more than a lookup are left out: those
 * that XML forbids, and `&` if it may start an entity of `addEntities`.
 */
function spellingOf(special: RegExp, hasEntities: boolean): Spelling {
  const stands = (code: number): boolean => String.fromCharCode(code).search(special) < 0;
  const plain = new Uint8Array(128);
  const references = Array.from(plain, (_, code) => {
    if (!isChar(code) || (code === AMPERSAND && hasEntities)) return undefined;
    if (!stands(code)) return new Piece(reference(code));
    plain[code] = 1;
    return undefined;
  });
  return { plain, references, unicode: stands(0x80) };
}

function entityMap(options: WithNamespaces<WriterSyncOptions>): Map<string, string> | undefined {
  const entities = listOption("addEntities", options.addEntities);
  if (entities.length === 0) return undefined;
  return new Map(entities.map(({ entity, value }) => {
    if (typeof entity !== "string" || typeof value !== "string") {
      throw cannotUse("the entity", entity, "each item of addEntities needs the strings `entity` and `value`");
    }
    return [/^&.*;$/.test(entity) ? entity : `&${entity};`, value];
  }));
}

/** In each method, `what` names the thing being written, for the error. */
export class Escaper {
  readonly encoding: Encoding;
  /** The non-ASCII characters that need no reference, as part of a character class. It also serves as a cache key. */
  readonly range: string;
  /** Tables for `Output.spell`. For the characters that they cover, they agree with `text()` and `attribute()`. */
  readonly textSpelling: Spelling;
  readonly attributeSpelling: Spelling;
  /** Control characters become references, as XML 1.1 allows, and are not refused, replaced or removed. */
  readonly refersToControls: boolean;
  readonly #version: string;
  readonly #repertoire: Repertoire;
  readonly #invalid: "throw" | "replace" | "remove";
  readonly #entities: Map<string, string> | undefined;
  readonly #preEscaped: boolean;
  readonly #keepsControls: boolean;

  /** With `keepsControls` the output is for a reader with `invalidCharacters: "keep"`, whatever the options say. */
  constructor(options: WithNamespaces<WriterSyncOptions>, encoding: Encoding, version: string, keepsControls = false) {
    const invalid = options.invalidCharacters ?? "throw";
    if (invalid !== "throw" && invalid !== "replace" && invalid !== "remove") {
      throw cannotUse(
        { option: "invalidCharacters", bare: true },
        invalid,
        `it must be "throw", "replace" or "remove"`,
      );
    }
    this.encoding = encoding;
    this.#version = version;
    this.range = upperRange(encoding, version);
    this.#repertoire = repertoireOf(this.range);
    this.#invalid = invalid;
    this.#keepsControls = keepsControls;
    this.refersToControls = keepsControls || (version === "1.1" && invalid === "throw");
    this.#entities = entityMap(options);
    this.#preEscaped = options.autoEncodeEntities === false;
    const { spellings, text, attribute, unfit } = this.#repertoire;
    const hasEntities = this.#entities !== undefined;
    const pair = spellings[(this.#preEscaped ? 2 : 0) + (hasEntities ? 1 : 0)] ??= [
      spellingOf(this.#preEscaped ? unfit : text, hasEntities),
      spellingOf(this.#preEscaped ? unfit : attribute, hasEntities),
    ];
    this.textSpelling = pair[0];
    this.attributeSpelling = pair[1];
  }

  text(text: string): string {
    const special = this.#repertoire.text;
    special.lastIndex = 0;
    return special.test(text) ? this.#value(text, special, "text") : text;
  }

  attribute(value: string, name: string): string {
    const special = this.#repertoire.attribute;
    special.lastIndex = 0;
    return special.test(value) ? this.#value(value, special, `attribute "${name}"`) : value;
  }

  /** Writes one CDATA section, or several if the text holds `]]>` or a character that needs a reference. */
  cdata(text: string): string {
    if (this.#find(text, this.#repertoire.literal, 0) < 0 && !text.includes("]]>")) return `<![CDATA[${text}]]>`;
    const what = "a CDATA section";
    const content = this.#clean(text, what).replaceAll("]]>", "]]]]><![CDATA[>");
    const section = (part: string): string => part && `<![CDATA[${part}]]>`;
    let markup = "";
    let from = 0;
    for (let at; (at = this.#find(content, this.#repertoire.literal, from)) >= 0;) {
      const code = content.codePointAt(at)!;
      markup += section(content.slice(from, at)) + reference(code);
      from = at + (code > 0xffff ? 2 : 1);
    }
    return markup + section(content.slice(from)) || "<![CDATA[]]>";
  }

  /** Text for a place where XML has no references. */
  literal(text: string, what: string): string {
    return this.#unescaped(text, this.#repertoire.literal, what);
  }

  /** Checks raw markup, which the caller vouches for. Unlike `literal`, it accepts a carriage return as a line end. */
  markup(text: string, what: string): string {
    return this.#unescaped(text, this.#repertoire.unfit, what);
  }

  /** Applies `invalidCharacters`. */
  #clean(text: string, what: string): string {
    let cleaned = "";
    let from = 0;
    for (let at = -1; (at = this.#find(text, this.#repertoire.unfit, at + 1)) >= 0;) {
      const code = text.codePointAt(at)!;
      if (code > 0xffff) at++;
      if (this.#canWrite(code)) continue;
      cleaned += text.slice(from, at) + this.#substitute(code, what);
      from = at + 1;
    }
    return cleaned + text.slice(from);
  }

  #unescaped(text: string, special: RegExp, what: string): string {
    if (this.#find(text, special, 0) < 0) return text;
    const cleaned = this.#clean(text, what);
    let at = this.#find(cleaned, special, 0);
    while (this.#keepsControls && at >= 0 && cleaned.charCodeAt(at) !== CR && isControl(cleaned.charCodeAt(at))) {
      at = this.#find(cleaned, special, at + 1);
    }
    if (at < 0) return cleaned;
    const code = cleaned.codePointAt(at)!;
    if (code === CR) {
      throw cannotWrite(what, "a carriage return there would read back as a line feed", "forbidden_character");
    }
    const output = this.#version === "1.0" ? this.encoding : `XML ${this.#version} in ${this.encoding}`;
    throw cannotWrite(
      what,
      `${formatCodePoint(code)} does not fit ${output}, and no reference can stand there`,
      "forbidden_character",
    );
  }

  #value(text: string, special: RegExp, what: string): string {
    const around = this.#preEscaped ? this.#repertoire.unfit : special;
    if (this.#entities === undefined) return this.#escape(text, around, what);
    let escaped = "";
    let from = 0;
    for (const match of text.matchAll(/&[^&;]+;/g)) {
      const value = this.#entities.get(match[0]);
      if (value === undefined) continue;
      escaped += this.#escape(text.slice(from, match.index), around, what) + this.#escape(value, special, what);
      from = match.index + match[0].length;
    }
    return escaped + this.#escape(text.slice(from), around, what);
  }

  #escape(text: string, special: RegExp, what: string): string {
    const escaped = new TextBuilder();
    let from = 0;
    for (let at; (at = this.#find(text, special, from)) >= 0;) {
      const code = text.codePointAt(at)!;
      const spelled = this.#canWrite(code) ? reference(code) : this.#escapedSubstitute(code, what);
      escaped.add(text.slice(from, at) + spelled);
      from = at + (code > 0xffff ? 2 : 1);
    }
    return escaped.take() + text.slice(from);
  }

  /** The index of the next match of `special`, or -1. Valid surrogate pairs are skipped if the encoding is Unicode. */
  #find(text: string, special: RegExp, from: number): number {
    special.lastIndex = from;
    while (special.test(text)) {
      const at = special.lastIndex - 1;
      if (text.codePointAt(at)! <= 0xffff || !isUnicode(this.encoding)) return at;
      special.lastIndex++;
    }
    return -1;
  }

  /** Whether the character can be written at all, if only as a reference. */
  #canWrite(code: number): boolean {
    return isChar(code) || (this.refersToControls && isControl(code));
  }

  #substitute(code: number, what: string): string {
    if (this.#invalid !== "throw") return this.#invalid === "replace" ? "\uFFFD" : "";
    throw cannotWrite(what, [
      `XML forbids the character ${formatCodePoint(code)}`,
      {
        before: "; set ",
        option: "invalidCharacters",
        bare: true,
        after: ` to "replace" or "remove" to write the rest`,
      },
      isControl(code) ? { before: ", or declare ", option: "version", bare: true, after: " 1.1" } : "",
    ], "forbidden_character");
  }

  #escapedSubstitute(code: number, what: string): string {
    const substitute = this.#substitute(code, what);
    return substitute === "" || isUnicode(this.encoding) ? substitute : reference(0xfffd);
  }
}
