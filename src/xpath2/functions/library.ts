/** The standard functions, by their names without `fn:`. */

import type { Definition, Library } from "../expressions/calls.ts";
import { DATE_FUNCTIONS, instantFunction } from "./dates.ts";
import { NODE_FUNCTIONS } from "./nodes.ts";
import { NUMBER_FUNCTIONS } from "./numbers.ts";
import { SEQUENCE_FUNCTIONS } from "./sequences.ts";
import { STRING_FUNCTIONS } from "./strings.ts";
import { URI_FUNCTIONS } from "./uris.ts";

const LIBRARIES: readonly Library[] = [
  STRING_FUNCTIONS,
  NUMBER_FUNCTIONS,
  SEQUENCE_FUNCTIONS,
  NODE_FUNCTIONS,
  DATE_FUNCTIONS,
  URI_FUNCTIONS,
];

export function standardFunction(name: string): Definition | undefined {
  return LIBRARIES.find((library) => Object.hasOwn(library, name))?.[name] ?? instantFunction(name);
}

export function standardNames(): string[] {
  return LIBRARIES.flatMap(Object.keys);
}
