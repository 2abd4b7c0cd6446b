/** What the parts of one validation share. */
import { Prefixes } from "../../reading/prefixes.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import { Keys } from "../identity/keys.ts";
import type { Issues } from "./issues.ts";
import type { Found } from "./messages.ts";
import type { Plans } from "./plans.ts";
import { TapeNames } from "./tape_names.ts";
import { Values } from "./values.ts";

export interface Context {
  readonly tape: Tape;
  readonly plans: Plans;
  readonly names: TapeNames;
  readonly prefixes: Prefixes;
  readonly issues: Issues;
  readonly values: Values;
  readonly keys: Keys;
}

export function createContext(reader: TapeReader, plans: Plans, issues: Issues): Context {
  const { tape } = reader;
  const prefixes = new Prefixes();
  const names = new TapeNames(tape, plans.schema.names);
  return { tape, plans, names, prefixes, issues, values: new Values(reader, issues, prefixes), keys: new Keys(issues) };
}

export function foundAt({ tape }: Context, token: number): Found {
  return { written: tape.name(token), namespace: tape.uri(token) };
}
