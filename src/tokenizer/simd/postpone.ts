/** Ends a tape before a record that it would cut in two. */
import { LESS } from "../../syntax/chars.ts";
import type { TapeReader } from "../reader.ts";
import { END, START } from "../tape.ts";

/**
 * If the tape ends inside an element with this depth and this reference of a name, takes that element off the tape, so
 * that the next tape starts with it. Nobody may have read the tape yet. An element that starts the tape stays, so none
 * is tokenized more than twice. So does one that holds an element with a local name among the `urgent`, where `*` is any
 * name: the next tape may be long in coming.
 */
export function postponeElement(
  { tape, state }: TapeReader,
  depth: number,
  name: number,
  urgent: readonly string[],
): void {
  const { bytes } = tape;
  // Text is not read again, since it may have given warnings. A part of a file ends with a "<", and is judged by its
  // true depth there.
  if (bytes === undefined || bytes.resident().input[bytes.end - 1] === LESS) return;
  let token = tape.end;
  for (let open = state.depth; open >= depth;) {
    if ((token = tape.previous(token)) <= 0) return;
    const kind = tape.kind(token);
    if (kind === END) open++;
    else if (kind === START && --open >= depth) {
      if (urgent.includes("*") || urgent.includes(tape.name(token).localName)) return;
    }
  }
  if (token === tape.end || tape.nameReference(token) !== name) return;
  while (state.scope.depth >= depth) state.scope.leave();
  state.depth = depth - 1;
  state.index = tape.startOf(token);
  tape.end = token;
}
