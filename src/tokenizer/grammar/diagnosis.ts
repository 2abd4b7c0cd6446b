/** Names the cause where the input ends too soon, or is not XML at all. */
import { type Message, TRY_LENIENT } from "../../syntax/advice.ts";
import { formatCodePoint } from "../../syntax/chars.ts";
import { Fault, LimitFault, quote } from "../../syntax/fault.ts";
import { kindOfToken } from "../input/backlog.ts";
import type { State } from "../state.ts";
import { trySequence } from "./sequence.ts";

/** What is wrong with the input ending here, if anything. */
export function endFault(state: State): Fault | undefined {
  const { text } = state.tape;
  const open = state.depth > 0 ? `the element ${quote(state.openNames[state.depth - 1].qname)}` : undefined;
  const fault = (code: string, reason: string): Fault => new Fault(code, reason, text.length, 0);
  if (text[state.index] === "<") {
    const { name } = kindOfToken(text.slice(state.index));
    return fault("unexpected_end", `The input ends inside ${name}${open ? ` in ${open}` : ""}; was it cut short?`);
  }
  if (open) return fault("unexpected_end", `The input ends before ${open} is closed; was it cut short?`);
  if (state.root !== undefined) return undefined;
  if (state.documentStart > 0) return fault("no_element", "The last document has no element; was it cut short?");
  if (state.stage !== "blank") return fault("no_element", "The input has no element");
  return fault("empty_input", `The input is empty${state.offset + text.length > 0 ? " but for white space" : ""}`);
}

export function textOutsideRoot(state: State, text: string, index: number): Fault {
  const character = text[index];
  if (state.stage === "blank" && (character === "{" || character === "[")) return jsonFault(index);
  const shown = /[!-~]/.test(character) ? "Text" : `The character ${formatCodePoint(text.codePointAt(index)!)}`;
  const place = state.root === undefined ? "before" : "after";
  return new Fault(
    "text_outside_root",
    [`${shown} cannot stand ${place} the root element`, mend(state, character)],
    index,
  );
}

function mend({ root, settings }: State, character: string): Message {
  if (root === undefined && character === "\uFFFD") {
    return "; if the input was decoded as UTF-8, give its bytes instead";
  }
  if (root === undefined || settings.sequence) return "";
  return character === "\uFEFF" ? trySequence("; if a second document starts here, ", " reads it") : TRY_LENIENT;
}

/**
 * Whether the text that starts a fragment looks like JSON. A fragment may start with any text, as in `[1] <a/>`, so a
 * bracket is enough only if the text is the whole input. Otherwise the text must open an object with a key: `{"a":`.
 */
export function isJsonRecord(text: string, isAllInput: boolean): boolean {
  return (isAllInput ? /^\s*[{[]/ : /^[\s[]*\{\s*"[^"]*"\s*:/).test(text.slice(0, 4096));
}

export function jsonFault(index: number): Fault {
  return new Fault("not_xml", "The input looks like JSON, not XML", index);
}

export function lowerCaseDoctype(index: number): Fault {
  return new Fault("not_xml", "The input looks like an HTML page: XML writes DOCTYPE in capitals", index, 9);
}

/**
 * Gives a hint to append to a fault's reason if the input looks like HTML, and otherwise `""`. HTML where XML was
 * expected is usually a server's error page.
 */
export function htmlHint(state: State, fault: Fault): string {
  if (fault instanceof LimitFault || fault.code === "not_xml") return "";
  const { text, doctype } = state.tape;
  const seen = text.slice(state.index, Math.min(fault.index + fault.length, state.index + 15));
  const name = state.root ?? doctype?.name ?? /^<(?:!DOCTYPE )?(html)\s/i.exec(seen)?.[1];
  return name?.toLowerCase() === "html" ? "; the input looks like an HTML page" : "";
}
