/** Replaces forbidden characters under `lenient`. It runs only after a token fails, so valid input is not slowed. */
import { formatCodePoint, indexOfForbidden } from "../../syntax/chars.ts";
import type { Fault } from "../../syntax/fault.ts";
import { TextBuilder } from "../../syntax/text_builder.ts";
import type { State } from "../state.ts";
import { CLASSES, IN_NAME } from "./classes.ts";

/** Whether a forbidden character may have caused the fault of the token that is being read. */
export function metForbidden(state: State, fault: Fault): boolean {
  if (fault.code === "text_outside_root") return false;
  const { text } = state.tape;
  const at = indexOfForbidden(text, state.index, state.keepsControls);
  // A forbidden character that ended a name may be the cause too, since its replacement, U+FFFD, is a name character.
  // So the fault's range is extended to the end of the name.
  let end = fault.index + fault.length;
  while (end < at && CLASSES[text.charCodeAt(end)] & IN_NAME) end++;
  return at >= 0 && at <= end;
}

/** Replaces every forbidden character in the rest of the window with U+FFFD, so that the window is copied once. */
export function replaceForbidden(state: State): void {
  const { text } = state.tape;
  const { keepsControls, warnings } = state;
  const repaired = new TextBuilder();
  let from = 0;
  for (let at = state.index; (at = indexOfForbidden(text, at, keepsControls)) >= 0; from = ++at) {
    repaired.add(`${text.slice(from, at)}\uFFFD`);
    const reason = warnings && `XML forbids the character ${formatCodePoint(text.charCodeAt(at))}`;
    warnings?.addReplacement("forbidden_character", reason!, state.offset + at);
  }
  state.tape.text = [repaired.take(), text.slice(from)].join("");
}
