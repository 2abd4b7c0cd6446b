/**
 * Messages for values that are given in place of XML by mistake. Each says what the value is and what to do instead.
 */
import { cannotReadFrom } from "../../syntax/advice.ts";
import { hasMethod, isNode, kindOf, needsAwait, tagOf } from "./kinds.ts";

const OPEN_FILE = "open it first, as with createReadStream(path) or readFileSync(path)";
const FETCH_URL = "fetch it first, and give the Response";
const ASYNC_NAMES = "add Async to the name of the function, or leave its Sync out";

/** Longer than any path or URL in use. */
const LONGEST_LOCATION = 4096;
const WEB_URL = /^https?:\/\/[^\s<]+$/i;
/** Matches text that starts as a path does, or that ends in a file's extension. */
const FILE_PATH = /^(?:file:|\.{0,2}[\\/]|~\/|[a-z]:[\\/])[^<\n]*$|^[^<\n{["]*\.[a-z][a-z\d]{0,7}$/i;

/** For a value that is no input but is often taken for one: what it is, and what to do. */
export function slipOf(value: unknown): string | undefined {
  if (hasMethod(value, "then")) return "a promise: await it first";
  // An element or a document is refused only as an item of a list.
  if (kindOf(value) === "tree") return "a list of nodes: give one of them";
  if (isNode(value)) return `a node of the kind "${value.kind}": give an element or a document`;
  if (tagOf(value) === "URL") return `a URL: ${(value as URL).protocol === "file:" ? OPEN_FILE : FETCH_URL}`;
  if (hasMethod(value, "createReadStream")) return "a file handle: give its createReadStream()";
  if (hasMethod(value, "slice") && !needsAwait(value) && typeof (value as { size?: unknown }).size === "number") {
    return "an object with size and slice: it needs the option part; to read it whole, give { index: 0, count: 1 }";
  }
  const { raw, req, readable, data, headers } = (value ?? {}) as Record<string, unknown>;
  if (needsAwait(raw)) return "a framework's wrapper of a request: give its raw property";
  if (needsAwait(req) || needsAwait((req as { raw?: unknown } | undefined)?.raw)) {
    return "a reply or a context: give the request";
  }
  if (needsAwait(readable)) return "an object that holds a stream: give its readable property";
  if (data !== undefined && headers !== undefined) return "a client's wrapper of a response: give its data property";
  return undefined;
}

/** The hint to add to a syntax error if the whole input is only a URL or a file's path. Otherwise `""`. */
export function locationHint(input: string | undefined): string {
  if (input === undefined || input.length > LONGEST_LOCATION) return "";
  if (WEB_URL.test(input.trim())) return `; the input looks like a URL, not XML: ${FETCH_URL}`;
  return FILE_PATH.test(input.trim()) ? `; the input looks like a file's path, not XML: ${OPEN_FILE}` : "";
}

export function notInput(value: unknown): TypeError {
  const cause = needsAwait(value)
    ? `${tagOf(value) === "Object" ? "a stream" : tagOf(value)}: it takes an asynchronous reader; ${ASYNC_NAMES}`
    : slipOf(value) ?? `${tagOf(value)}: expected a string, bytes, or chunks of either`;
  return cannotReadFrom(cause);
}

export function notChunk(value: unknown): TypeError {
  if (isNode(value)) return notInput(value);
  return cannotReadFrom(`a chunk of type ${tagOf(value)}: expected a string or bytes`);
}
