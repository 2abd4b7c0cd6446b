/** JSON for values that are too deep for the stack, or too long for one string or for the heap. */

interface Container {
  /** Undefined for an array. */
  readonly keys: readonly string[] | undefined;
  readonly values: readonly unknown[];
  next: number;
}

/** Undefined if the value needs `jsonPieces`. */
export function wholeJson(value: unknown, indent: number): string | undefined {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function hasMembers(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return typeof value === "object" && value !== null && Object.keys(value).length > 0;
}

/** Yields the same text as `JSON.stringify`, in pieces. */
export function* jsonPieces(root: unknown, indent: number): Generator<string> {
  const open: Container[] = [{ keys: undefined, values: [root], next: 0 }];
  const newLine = () => indent === 0 ? "" : `\n${" ".repeat(indent * (open.length - 1))}`;
  for (;;) {
    const container = open[open.length - 1];
    const { keys, values } = container;
    const index = container.next++;
    if (index === values.length) {
      open.pop();
      if (open.length === 0) return;
      yield newLine() + (keys === undefined ? "]" : "}");
      continue;
    }
    if (open.length > 1) yield (index > 0 ? "," : "") + newLine();
    if (keys !== undefined) yield JSON.stringify(keys[index]) + (indent === 0 ? ":" : ": ");
    const value = values[index];
    if (!hasMembers(value)) yield JSON.stringify(value);
    else if (Array.isArray(value)) {
      open.push({ keys: undefined, values: value, next: 0 });
      yield "[";
    } else {
      open.push({ keys: Object.keys(value!), values: Object.values(value!), next: 0 });
      yield "{";
    }
  }
}
