/** What the core functions (XPath 1.0, section 4) take and give. */

/** Only an `Extension` gives a `"sequence"`, and only another takes one. */
export type ValueType = "node-set" | "string" | "number" | "boolean" | "sequence";

/** `least` and `most` count the arguments. With `takesNodes` they must be node-sets: no other type converts to one. */
type Signature = readonly [result: ValueType, least: number, most: number, takesNodes?: true];

const SIGNATURES = {
  "last": ["number", 0, 0],
  "position": ["number", 0, 0],
  "count": ["number", 1, 1, true],
  "id": ["node-set", 1, 1],
  "local-name": ["string", 0, 1, true],
  "namespace-uri": ["string", 0, 1, true],
  "name": ["string", 0, 1, true],
  "string": ["string", 0, 1],
  "concat": ["string", 2, Infinity],
  "starts-with": ["boolean", 2, 2],
  "contains": ["boolean", 2, 2],
  "substring-before": ["string", 2, 2],
  "substring-after": ["string", 2, 2],
  "substring": ["string", 2, 3],
  "string-length": ["number", 0, 1],
  "normalize-space": ["string", 0, 1],
  "translate": ["string", 3, 3],
  "boolean": ["boolean", 1, 1],
  "not": ["boolean", 1, 1],
  "true": ["boolean", 0, 0],
  "false": ["boolean", 0, 0],
  "lang": ["boolean", 1, 1],
  "number": ["number", 0, 1],
  "sum": ["number", 1, 1, true],
  "floor": ["number", 1, 1],
  "ceiling": ["number", 1, 1],
  "round": ["number", 1, 1],
} as const;

export type FunctionName = keyof typeof SIGNATURES;

export const FUNCTIONS: Readonly<Record<FunctionName, Signature>> = SIGNATURES;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}
