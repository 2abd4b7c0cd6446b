/** The values of `-f`. */
import { existsSync } from "node:fs";
import { UsageError } from "../../errors.ts";

/** A name has no bracket, so that the `=` of a predicate is never taken for the separator. */
const FIELD = /^([^=[(]+)=(.+)$/s;

/** The expression of each field, by name. */
export function fieldsOf(values: readonly string[]): Map<string, string> {
  const fields = new Map<string, string>();
  for (const value of values) {
    const [, name, expression] = FIELD.exec(value) ?? [];
    if (!name) throw new UsageError(`Cannot use the field "${value}": write it as name=XPATH, such as -f id=@id`);
    if (fields.has(name)) throw new UsageError(`Cannot use the field "${name}" twice`);
    fields.set(name, expression);
  }
  return fields;
}

/** In `-f a=x b=y` the second word is a field too, unless a file has that name. */
export function continuesFields(word: string): boolean {
  return /^[^-./\\=][^/\\=]*=/.test(word) && FIELD.test(word) && !existsSync(word);
}
