/** Reads a snippet: XML that the caller hands over to become the content of an element. */
import { advised, type Message, messageOf, withoutAdvice, word } from "../syntax/advice.ts";
import { XmlLimitError, type XmlPosition, XmlSyntaxError } from "../syntax/errors.ts";
import { quote } from "../syntax/fault.ts";
import { Lines } from "../tokenizer/lines.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import { END, START, type Tape } from "../tokenizer/tape.ts";

/** A snippet is read inside an element of this name, which no DTD is likely to have rules for. */
export const WRAPPER = "xylem.inserted";

/** The caller has the text in memory already, so limits would guard nothing. */
const NO_LIMITS = { maxAttributes: Infinity, maxTokenLength: Infinity };

/** Where the snippet is to go. */
export interface Destination {
  /** The XML declaration and the DOCTYPE whose rules hold there. */
  readonly prolog?: string;
  /** A snippet must be well-formed, so `lenient` and `documentMode` are ignored. By default there are no limits. */
  readonly options?: XmlReadOptions;
  /** From `prefixCheck`. Without it, prefixes need not be declared. */
  readonly checkTag?: TagCheck;
}

/** Gives what is wrong with a start tag, if anything. */
type TagCheck = (tape: Tape, tag: number) => [code: string, reason: string] | undefined;

/** Takes a token. The snippet starts at the index `origin` in `tape.text`. */
export type TokenVisitor = (tape: Tape, token: number, origin: number) => void;

export type SnippetError = XmlSyntaxError | XmlLimitError;

/**
 * Gives each of the snippet's tokens to `visit`, attributes included, up to the first fault. Gives the error for that
 * fault, if there is one, with its place counted within the snippet.
 */
export function readSnippet(xml: string, destination: Destination, visit?: TokenVisitor): SnippetError | undefined {
  const { prolog = "", options, checkTag } = destination;
  const maxDepth = options?.maxDepth ?? Infinity;
  const head = `${prolog}<${WRAPPER}>`;
  const strict = { ...NO_LIMITS, ...options, documentMode: "document", lenient: false, maxDepth: Infinity } as const;
  const reader = new TapeReader(`${head}${xml}</${WRAPPER}>`, strict, { unboundPrefixes: true });
  const { tape } = reader;
  const open: string[] = [];
  try {
    while (reader.next()) {
      for (let token = 0; token < tape.end; token = tape.next(token)) {
        const [kind, at] = [tape.kind(token), tape.startOf(token) - head.length];
        const isWrapper = at < 0 || (at === xml.length && open.length === 0);
        if (isWrapper) continue;
        if (kind === END && (at === xml.length || open.pop() === undefined)) return unbalanced(xml, at, open);
        if (kind === START && open.push(tape.name(token).qname) > maxDepth) {
          return new XmlLimitError("maxDepth", `Elements are nested more than ${maxDepth} deep`, placeIn(xml, at));
        }
        const fault = kind === START ? checkTag?.(tape, token) : undefined;
        if (fault !== undefined) return errorAt(xml, at, ...fault);
        visit?.(tape, token, head.length);
      }
    }
    return undefined;
  } catch (error) {
    if (!reader.raised(error)) throw error;
    return withoutWrapper(error as SnippetError, xml, (error as SnippetError).offset - head.length, open);
  } finally {
    reader.close();
  }
}

/** Restates an error of the reader, which would count in, show or name the element around the snippet. */
function withoutWrapper(error: SnippetError, xml: string, at: number, open: readonly string[]): SnippetError {
  const message = messageOf(error);
  if (error instanceof XmlLimitError) return new XmlLimitError(error.limit, withoutAdvice(message), placeIn(xml, at));
  const { code } = error;
  if (at < 0) return errorAt(xml, 0, code, ["The prolog of the document is not well-formed: ", message]);
  if (code === "mismatched_tag" && (at === xml.length || (open.length === 0 && xml.startsWith("</", at)))) {
    return unbalanced(xml, at, open);
  }
  if (at >= xml.length) return errorAt(xml, at, "unexpected_end", "It ends before a tag or other markup is closed");
  const isProlog = /^<(\?xml\s|!DOCTYPE)/.test(xml.slice(at));
  return errorAt(
    xml,
    at,
    code,
    isProlog ? "It is part of a document, so leave its declaration and DOCTYPE out" : message,
  );
}

/** The error for an end tag at `at` that has no start tag, or else for an element that is open at the end. */
function unbalanced(xml: string, at: number, open: readonly string[]): XmlSyntaxError {
  if (at === xml.length) {
    return errorAt(xml, at, "unexpected_end", `It ends before the element ${quote(open.at(-1)!)} is closed`);
  }
  const name = /[^\s<>]*/.exec(xml.slice(at + "</".length))![0];
  return errorAt(xml, at, "mismatched_tag", `The end tag ${quote(name)} has no start tag`);
}

/** Checks names against the declarations around the snippet, which the tokenizer has not seen. */
export function prefixCheck(uriOf: (prefix: string) => string | undefined): TagCheck {
  return (tape, tag) => {
    let seen: Set<string> | undefined;
    for (let token = tag, end = tape.after(tag); token < end; token = tape.next(token)) {
      const { prefix, localName, qname, declares } = tape.name(token);
      if (prefix === "" || declares) continue;
      const uri = tape.uri(token) || uriOf(prefix);
      if (!uri) return ["unbound_prefix", `The prefix ${quote(prefix)} of ${quote(qname)} is not declared`];
      if (token === tag) continue;
      if (seen?.has(`${localName} ${uri}`)) {
        return ["duplicate_attribute", `The attribute ${quote(qname)} is there twice, under two prefixes`];
      }
      (seen ??= new Set()).add(`${localName} ${uri}`);
    }
    return undefined;
  };
}

function errorAt(xml: string, at: number, code: string, message: Message): XmlSyntaxError {
  const position = placeIn(xml, at);
  const excerpt = new Lines().excerpt(xml, position.offset, 1);
  return advised(new XmlSyntaxError(code, word(message), position, excerpt), message);
}

function placeIn(xml: string, at: number): XmlPosition {
  return new Lines().positionAt(xml, Math.max(0, Math.min(at, xml.length)), 0, 0);
}
