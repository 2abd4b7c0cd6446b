/**
 * Advice about options, as data. A message keeps it apart from its other words, so that each entry point can word it
 * for its own caller: the library names the option, the command a flag, and whatever has no such option leaves it out.
 */

/** A clause that names an option. */
export interface Advice {
  readonly before?: string;
  readonly option: string;
  /** The value that would help, if the clause names one. */
  readonly value?: string;
  /** The library's name for it is `textKey`, and not `the option textKey`. */
  readonly bare?: boolean;
  readonly after?: string;
}

/** A string is shown as it is to every caller, so it may hold the user's own text. */
export type Message = string | Advice | readonly Message[];

/** An error, a warning or an issue. */
type Report = { readonly reason?: string; readonly message: string };

export const TRY_LENIENT: Advice = { before: "; ", option: "lenient", after: " accepts this" };

const messages = /* @__PURE__ */ new WeakMap<Report, Message>();

/** The message as the library words it. */
export function word(message: Message): string {
  return partsOf(message).map((part) => {
    if (typeof part === "string") return part;
    const { before = "", option, value, bare, after = "" } = part;
    return before + (value ? `${option} "${value}"` : bare ? option : `the option ${option}`) + after;
  }).join("");
}

/** Replaces each advice with what `wording` gives for it. `""` leaves it out. */
export function reword(message: Message, wording: (advice: Advice) => Message): Message {
  return partsOf(message).map((part) => typeof part === "string" ? part : wording(part));
}

/** The message for a caller who has none of the options. */
export function withoutAdvice(message: Message): string {
  return word(reword(message, () => ""));
}

export function advises(message: Message, option: string): boolean {
  return partsOf(message).some((part) => typeof part !== "string" && part.option === option);
}

/** Keeps, for `messageOf`, the message from which the report's `reason`, or else its `message`, was worded. */
export function advised<R extends Report>(report: R, message: Message): R {
  if (typeof message !== "string") messages.set(report, message);
  return report;
}

/** The error for an argument or an option that is wrong in itself. */
export function cannotUse(what: string, why: string): TypeError {
  return new TypeError(`Cannot use ${what}: ${why}`);
}

/** The error for a schema that is wrong in itself. */
export function cannotMake(what: string, why: string): TypeError {
  return new TypeError(`Cannot make ${what}: ${why}`);
}

/** The error for something that cannot be an input. */
export function cannotReadFrom(source: string): TypeError {
  return new TypeError(`Cannot read XML from ${source}`);
}

/** The error for options that cannot be used, if its message has advice. */
export function optionsError(...message: Message[]): TypeError {
  return advised(new TypeError(word(message)), message);
}

/** The cause and advice of a report, without the place and the excerpt. */
export function messageOf(report: Report): Message {
  return messages.get(report) ?? report.reason ?? report.message;
}

function partsOf(message: Message): (string | Advice)[] {
  return Array.isArray(message) ? message.flatMap(partsOf) : [message as string | Advice];
}
