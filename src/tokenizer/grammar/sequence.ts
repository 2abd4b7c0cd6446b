/** Where one document ends and the next begins. Comments and instructions between two belong to the first. */
import type { Advice, Message } from "../../syntax/advice.ts";
import { quote } from "../../syntax/fault.ts";
import { encodingOf } from "../../syntax/encodings/labels.ts";
import type { State } from "../state.ts";

const OPENING = /<(?:[^!?/]|\?xml[ \t\r\n]|!DOCTYPE)/y;

/** Whether a root has ended, and a declaration, a DOCTYPE or a start tag stands at `index`. */
export function startsNextDocument({ depth, root }: State, text: string, index: number): boolean {
  if (depth > 0 || root === undefined) return false;
  OPENING.lastIndex = index;
  return OPENING.test(text);
}

/** The reason for refusing a declaration or DOCTYPE after the root element, when `documentMode` is not "sequence". */
export const SECOND_DOCUMENT: Message = [
  "A second document starts here",
  /* @__PURE__ */ trySequence("; ", " reads several"),
];

export function trySequence(before: string, after: string): Advice {
  return { before, option: "documentMode", value: "sequence", after };
}

/** A sequence is read in one encoding, so a later document that declares another may come out garbled. */
export function checkLaterEncoding(state: State, label: string | undefined, index: number): void {
  const { encoding, settings, warnings } = state;
  if (label === undefined || encoding === undefined || warnings === undefined || settings.encoding !== undefined) {
    return;
  }
  const declared = encodingOf(label);
  if (declared === encoding || (declared === "utf-16" && encoding.startsWith(declared))) return;
  const reason = `The declared encoding is ${quote(label)}, but the whole sequence is read as ${encoding}`;
  warnings.add("encoding_mismatch", reason, state.offset + index);
}
