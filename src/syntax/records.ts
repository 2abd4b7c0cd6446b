/** Sets a key that comes from a document, where `__proto__` is a name like any other. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key === "__proto__") {
    Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
  } else record[key] = value;
}

/**
 * As `setOwn`, for a hot loop. `id` is any number that is the same for the same key. V8 makes an assignment several times
 * faster if it has only ever seen one key, so the keys are spread over sixteen copies of it.
 */
// deno-fmt-ignore
export function setOwnByName<T>(record: Record<string, T>, id: number, key: string, value: T): void {
  if (key === "__proto__") return setOwn(record, key, value);
  switch (id & 15) {
    case 0: record[key] = value; return;
    case 1: record[key] = value; return;
    case 2: record[key] = value; return;
    case 3: record[key] = value; return;
    case 4: record[key] = value; return;
    case 5: record[key] = value; return;
    case 6: record[key] = value; return;
    case 7: record[key] = value; return;
    case 8: record[key] = value; return;
    case 9: record[key] = value; return;
    case 10: record[key] = value; return;
    case 11: record[key] = value; return;
    case 12: record[key] = value; return;
    case 13: record[key] = value; return;
    case 14: record[key] = value; return;
    case 15: record[key] = value; return;
  }
}

/** Gives the copy of `text` that the engine keeps for property keys. The engine compares such strings by address. */
export function asKey(text: string): string {
  const holder: Record<string, null> = Object.create(null);
  holder[text] = null;
  return Object.keys(holder)[0];
}
