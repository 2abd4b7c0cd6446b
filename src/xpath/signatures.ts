/** What the core functions (XPath 1.0, section 4) take and give. */

/** Only an `Extension` gives a `"sequence"`, and only another takes one. */
export type ValueType = "node-set" | "string" | "number" | "boolean" | "sequence";

export interface Signature {
  readonly result: ValueType;
  /** The fewest arguments. */
  readonly least: number;
  /** The most arguments. */
  readonly most: number;
  /** The argument must be a node-set: no other type converts to one. */
  readonly takesNodes?: true;
}

const SIGNATURES = {
  "last": { result: "number", least: 0, most: 0 },
  "position": { result: "number", least: 0, most: 0 },
  "count": { result: "number", least: 1, most: 1, takesNodes: true },
  "id": { result: "node-set", least: 1, most: 1 },
  "local-name": { result: "string", least: 0, most: 1, takesNodes: true },
  "namespace-uri": { result: "string", least: 0, most: 1, takesNodes: true },
  "name": { result: "string", least: 0, most: 1, takesNodes: true },
  "string": { result: "string", least: 0, most: 1 },
  "concat": { result: "string", least: 2, most: Infinity },
  "starts-with": { result: "boolean", least: 2, most: 2 },
  "contains": { result: "boolean", least: 2, most: 2 },
  "substring-before": { result: "string", least: 2, most: 2 },
  "substring-after": { result: "string", least: 2, most: 2 },
  "substring": { result: "string", least: 2, most: 3 },
  "string-length": { result: "number", least: 0, most: 1 },
  "normalize-space": { result: "string", least: 0, most: 1 },
  "translate": { result: "string", least: 3, most: 3 },
  "boolean": { result: "boolean", least: 1, most: 1 },
  "not": { result: "boolean", least: 1, most: 1 },
  "true": { result: "boolean", least: 0, most: 0 },
  "false": { result: "boolean", least: 0, most: 0 },
  "lang": { result: "boolean", least: 1, most: 1 },
  "number": { result: "number", least: 0, most: 1 },
  "sum": { result: "number", least: 1, most: 1, takesNodes: true },
  "floor": { result: "number", least: 1, most: 1 },
  "ceiling": { result: "number", least: 1, most: 1 },
  "round": { result: "number", least: 1, most: 1 },
} as const;

export type FunctionName = keyof typeof SIGNATURES;

export const FUNCTIONS: Readonly<Record<FunctionName, Signature>> = SIGNATURES;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}
