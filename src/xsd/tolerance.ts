/** Which faults of a schema are only warnings. */
import { advised, TRY_LENIENT, word } from "../syntax/advice.ts";
import type { XmlWarning } from "../tokenizer/options.ts";
import type { SchemaDocument } from "./documents/node.ts";
import { XsdError, type XsdPlace } from "./error.ts";

/** A document that `read` did not have, or a fault in spite of which the schema loads. */
export interface XsdWarning extends XmlWarning {
  /** The schema document in which `line` and `column` count. */
  location: string;
  /** With the code `unread_schema`, the location that `read` did not have. */
  unread?: string;
}

/** How to load a schema. */
export interface XsdLoadOptions {
  /** Loads, with warnings, a schema that only breaks the rules on restriction or ambiguity. Default `false`. */
  lenient?: boolean;
  /** Hears of each document that `read` did not have, and of each fault that was let pass. */
  onWarning?: (warning: XsdWarning) => unknown;
}

/** Each definition that is left out costs another attempt. After this many, whole documents are left out. */
const MOST_LEFT_OUT = 32;

export class Tolerance {
  readonly #options: XsdLoadOptions;
  readonly #told = new Set<string>();

  constructor(options: XsdLoadOptions = {}) {
    this.#options = options;
  }

  /** Each warning is given once, though a group may be checked in many types. */
  warn(code: string, message: string, { location, line, column }: XsdPlace, more?: { unread: string }): void {
    if (this.#told.size === this.#told.add([location, line, column, message].join()).size) return;
    this.#options.onWarning?.({ code, message, location, line, column, ...more });
  }

  /** For a fault that `lenient` accepts. */
  excuse(code: string, reason: string, place: XsdPlace): void {
    if (this.#options.lenient) return this.warn(code, reason, place);
    const message = [reason, TRY_LENIENT];
    throw advised(new XsdError(word(message), place, { code }), message);
  }

  /**
   * Runs `attempt`, again and again, each time without the definition in one of `spares` that made it fail. Other
   * validators never read a second document for a namespace, so a fault there counts only if the definition is needed.
   */
  withoutFaultsOf<Result>(spares: readonly SchemaDocument[], attempt: () => Result): Result {
    for (const faults: XsdError[] = [];;) {
      try {
        const result = attempt();
        for (const fault of faults) this.warn(fault.code, `${fault.reason}; this unused definition is left out`, fault);
        return result;
      } catch (error) {
        if (!(error instanceof XsdError)) throw error;
        if (!leaveOut(spares, error, faults.length >= MOST_LEFT_OUT)) {
          throw error.code === "undefined_name" ? faults[0] ?? error : error;
        }
        faults.push(error);
      }
    }
  }
}

/** Takes out the top-level definition around a place, or all of that document's. Gives false if there is none. */
function leaveOut(documents: readonly SchemaDocument[], { location, line, column }: XsdPlace, all: boolean): boolean {
  const isBefore = (node: XsdPlace) => node.location === location && (node.line - line || node.column - column) <= 0;
  const root = documents.findLast(({ root }) => isBefore(root))?.root;
  const faulty = root?.children.findLast(isBefore);
  if (!faulty?.attributes.has("name")) return false;
  root!.children = root!.children.filter((node) => all ? !node.attributes.has("name") : node !== faulty);
  return true;
}
