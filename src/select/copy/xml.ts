/** Each match as a line of XML. It is spelled exactly as `outerXml` spells it, which takes the unusual ones. */
import type { Collector } from "../../reading/batches.ts";
import { type InScope, Prefixes } from "../../reading/prefixes.ts";
import { GREATER, LF, QUOTE, SLASH } from "../../syntax/chars.ts";
import { declarationName } from "../../syntax/namespaces.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as tokens from "../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../tree/builder.ts";
import { outerXml } from "../../tree/serialize.ts";
import { Escaper } from "../../writer/escape.ts";
import { Piece } from "../../writer/output.ts";
import { addElement, tooLongAt, treeBuilderFor } from "../element_tree.ts";
import type { Selector } from "../selector.ts";
import type { ElementReader } from "../walk.ts";
import { type ByteOutput, DECLINED, NamePieces, Spelling } from "./output.ts";
import { type Copier, CopyingWalk, type ElementMaker } from "./walk.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, START, TEXT } = tokens;

const escaper = /* @__PURE__ */ new Escaper({ invalidCharacters: "replace" }, "UTF-8", "1.0", true);
const IN_TEXT = /* @__PURE__ */ Spelling.of((text) => escaper.text(text), true);
const IN_ATTRIBUTE = /* @__PURE__ */ Spelling.of((value) => escaper.attribute(value, ""));

export function xmlLines(selector: Selector, reader: TapeReader): Collector<[xml: string] | Uint8Array> {
  const prefixes = new Prefixes();
  return new CopyingWalk(
    selector,
    reader,
    serializing(selector, reader, prefixes),
    new XmlCopier(reader.tape, prefixes),
  );
}

interface TreeReader extends ElementReader {
  readonly builder: TreeBuilder;
}

function serializing({ xpath }: Selector, reader: TapeReader, prefixes: Prefixes): ElementMaker<[string]> {
  const idle: TreeBuilder[] = [];
  return {
    enter: (token, depth) => prefixes.enter(reader.tape, token, depth),
    leave: (depth) => prefixes.leave(depth),
    beginElement(): TreeReader {
      const builder = idle.pop() ?? treeBuilderFor(reader, { lines: true });
      builder.begin(prefixes.inScope);
      return { builder, readElement: (from) => addElement(builder, reader, from) };
    },
    endElement({ builder }: TreeReader) {
      const { maxTokenLength } = reader.settings;
      const tree = builder.finish();
      const xml = outerXml(tree, tree.root, maxTokenLength);
      idle.push(builder);
      if (xml.length > maxTokenLength) throw tooLongAt(tree, tree.root, xpath, maxTokenLength);
      return [xml];
    },
  };
}

/** What the elements around a match mean for it. */
interface Surroundings {
  readonly inScope: InScope;
  /** That of the match, which is the only one that may be in use inside it. */
  readonly prefix: string;
  /** Declares that prefix. Undefined if such a match is never copied. */
  readonly declaration: Piece | undefined;
  /** A match in which one of these occurs may have to carry its declaration. */
  readonly otherPrefixes: readonly Uint8Array[];
}

class XmlCopier implements Copier {
  readonly #tape: tokens.Tape;
  readonly #prefixes: Prefixes;
  readonly #startTags = new NamePieces((name) => `<${name}`);
  readonly #attributes = new NamePieces((name) => ` ${name}="`);
  readonly #endTags = new NamePieces((name) => `</${name}>`);
  #latest: Surroundings | undefined = undefined;

  constructor(tape: tokens.Tape, prefixes: Prefixes) {
    this.#tape = tape;
    this.#prefixes = prefixes;
  }

  copy(output: ByteOutput, window: Uint8Array, match: number): number {
    const tape = this.#tape;
    const { prefix, declaration, otherPrefixes } = this.#surroundingsOf(tape.name(match).prefix);
    if (declaration === undefined) return DECLINED;
    const start = output.length;
    let token = match;
    let depth = 0;
    do {
      const kind = token < tape.end ? tape.kind(token) : undefined;
      if (kind === START) {
        if (tape.name(token).prefix !== prefix) return DECLINED;
        output.piece(this.#startTags.of(tape, token));
        if (depth === 0) output.piece(declaration);
        token = this.#copyAttributes(output, window, token, prefix);
        if (token === DECLINED || token === tape.end) return DECLINED;
        const isEmpty = tape.kind(token) === END;
        if (isEmpty) output.byte(SLASH);
        output.byte(GREATER);
        if (!isEmpty) {
          depth++;
          continue;
        }
      } else if (kind === END) {
        output.piece(this.#endTags.of(tape, token));
        depth--;
      } else if (kind === TEXT || kind === CDATA && tape.endOf(token) > tape.startOf(token)) {
        output.value(tape, window, token, IN_TEXT);
      } else return DECLINED;
      token = tape.next(token);
    } while (depth > 0);
    for (const other of otherPrefixes) {
      if (includes(output.bytes.subarray(start, output.length), other)) return DECLINED;
    }
    output.byte(LF);
    return token;
  }

  /** Gives the token after the attributes, or `DECLINED`. */
  #copyAttributes(output: ByteOutput, window: Uint8Array, tag: number, known: string): number {
    const tape = this.#tape;
    const end = tape.after(tag);
    for (let token = tape.next(tag); token < end; token = tape.next(token)) {
      const { prefix, declares } = tape.name(token);
      if (declares || prefix !== "" && prefix !== "xml" && prefix !== known) return DECLINED;
      output.piece(this.#attributes.of(tape, token));
      output.value(tape, window, token, IN_ATTRIBUTE);
      output.byte(QUOTE);
    }
    return end;
  }

  #surroundingsOf(prefix: string): Surroundings {
    const { inScope } = this.#prefixes;
    if (this.#latest?.inScope === inScope && this.#latest.prefix === prefix) return this.#latest;
    const uri = inScope.uriOf(prefix);
    const others = [...inScope.namespaces.keys()].filter((other) => other !== prefix);
    const isUsual = uri !== "" && (prefix === "" || uri !== undefined && prefix !== "xml" && !others.includes(""));
    const declaration = uri ? ` ${declarationName(prefix)}="${escaper.attribute(uri, prefix)}"` : "";
    const otherPrefixes = others.map((other) => new TextEncoder().encode(other));
    return this.#latest = { inScope, prefix, declaration: isUsual ? new Piece(declaration) : undefined, otherPrefixes };
  }
}

function includes(bytes: Uint8Array, part: Uint8Array): boolean {
  for (let at = -1; (at = bytes.indexOf(part[0], at + 1)) >= 0;) {
    let length = 1;
    while (length < part.length && bytes[at + length] === part[length]) length++;
    if (length === part.length) return true;
  }
  return false;
}
