/** The values of `-f`. */
import { existsSync } from "node:fs";
import { UsageError } from "../../errors.ts";

export interface Field {
  readonly name: string;
  readonly xpath: string;
  readonly isList: boolean;
}

/** A name has no bracket, so that the `=` of a predicate is never taken for the separator. */
const NAMED = /^([^=[(]+)(\[\])?=(.+)$/s;
const SHORT = /^([^=]+?)(\[\])?$/s;

function fieldOf(value: string): Field {
  const [, name, brackets, xpath = name] = NAMED.exec(value) ?? SHORT.exec(value) ?? [];
  if (name) return { name, xpath, isList: brackets !== undefined };
  throw new UsageError(`Cannot use the field "${value}": write it as name=XPATH, such as -f id=@id`);
}

export function fieldsOf(values: readonly string[]): Field[] {
  const fields = values.map(fieldOf);
  const repeated = fields.find(({ name }, index) => fields.findIndex((other) => other.name === name) < index);
  if (repeated) throw new UsageError(`Cannot use the field "${repeated.name}" twice`);
  return fields;
}

/** In `-f a=x b=y` the second word is a field too, unless a file has that name. */
export function continuesFields(word: string): boolean {
  return /^[^-./\\=][^/\\=]*=/.test(word) && NAMED.test(word) && !existsSync(word);
}
