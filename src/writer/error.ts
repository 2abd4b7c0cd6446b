import { advised, type Message, word } from "../syntax/advice.ts";
import { quote } from "../syntax/fault.ts";
import { type NamespaceDeclaration, type NamespaceOptions, namespacesToDeclare } from "../syntax/namespace_options.ts";

/**
 * A call would have broken the XML, so it wrote nothing.
 *
 * ```ts
 * import { WriterSync, XmlWriteError } from "@xylem/xml/writer";
 *
 * try {
 *   new WriterSync().writeComment("a -- b");
 * } catch (error) {
 *   if (error instanceof XmlWriteError) console.log(error.message); // Cannot write a comment: it holds "--"
 * }
 * ```
 */
export class XmlWriteError extends Error {
  /** Always `"XmlWriteError"`. */
  override readonly name = "XmlWriteError";
  /** The kind of cause: a stable snake_case word such as `invalid_name`. */
  readonly code: string;

  /** Writers make these. */
  constructor(message?: string, options?: ErrorOptions & { code?: string }) {
    super(message, options);
    this.code = options?.code ?? "invalid_value";
  }
}

export function writeError(message: Message, options: ErrorOptions & { code?: string }): XmlWriteError {
  return advised(new XmlWriteError(word(message), options), message);
}

/** The error for `what`, as in `Cannot write attribute "id": the start tag is closed`. */
export function cannotWrite(what: string, cause: Message, code?: string): XmlWriteError {
  return writeError([`Cannot write ${what}: `, cause], { code });
}

/** The error for what cannot stand at this place in the output. */
export function misplaced(what: string, cause: string): XmlWriteError {
  return cannotWrite(what, cause, "misplaced");
}

/** The error for an option or argument that sets the writer up. */
export function cannotUse(what: Message, value: unknown, cause: string): XmlWriteError {
  return writeError(["Cannot use ", what, ` ${quote(value)}: ${cause}`], { code: "invalid_option" });
}

/** Untyped callers pass numbers and mean their digits; nobody means to write `undefined` or `[object Object]`. */
export function asText(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint") return String(value);
  throw cannotWrite(what, `expected a string, but got ${quote(value)}`);
}

/** The items of an option that lists objects. */
export function listOption<Item>(option: string, list: readonly Item[] | undefined): readonly Item[] {
  if (list === undefined || list === null) return [];
  if (Array.isArray(list) && list.every((item) => Object(item) === item)) return list;
  const shape = option === "namespaces"
    ? "{ prefix: uri }, or an array of objects, as in [{ prefix, uri }]"
    : "an array of objects, as in [{ entity, value }]";
  throw cannotUse(option, list, `it must be ${shape}`);
}

/** A checked copy of the option `namespaces`, in whichever spelling it was given. */
export function declarationsOf({ namespaces }: NamespaceOptions): NamespaceDeclaration[] {
  return listOption("namespaces", namespacesToDeclare(namespaces)).map(({ prefix, uri }) => ({ prefix, uri }));
}

export function closedError(): XmlWriteError {
  return new XmlWriteError("Cannot write: the writer is closed", { code: "closed" });
}

export function abortedError(): XmlWriteError {
  return new XmlWriteError("Cannot write: the output was aborted", { code: "aborted" });
}

export function unfinishedError(cause: string): XmlWriteError {
  return new XmlWriteError(`Cannot close the writer: ${cause}, so the output was aborted`, { code: "aborted" });
}

export function streamClosedError(): XmlWriteError {
  return new XmlWriteError("Cannot write to the stream: it is closed", { code: "closed" });
}

/** Adds to an output that is one string. */
export function appended(output: string, more: string): string {
  try {
    return output + more;
  } catch {
    throw cannotWrite("the output", "it is beyond the limit on the length of a string; write to a stream", "too_long");
  }
}
