/** What the methods `optional`, `default`, `nullable`, `catch`, `refine`, `transform` and `pipe` do to a value that is read. */

import { cannotUse } from "../../syntax/advice.ts";
import { attempt, Invalid, invalid } from "../issues.ts";
import { fresh } from "../values/objects.ts";

export type Transform = (value: unknown) => unknown;

/** The part of a Standard Schema, such as one of zod or valibot, that `pipe` uses. */
export interface StandardValidator<Output = unknown> {
  /** Standard Schema's interface. */
  readonly "~standard": {
    /** Gives `{ value }` or `{ issues }`. */
    readonly validate: (value: unknown) => unknown;
    /** For the type checker only. */
    readonly types?: { readonly output: Output } | undefined;
  };
}

interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

export interface Refinement {
  readonly type: "refine";
  readonly test: Transform;
  readonly message: string;
}

/** `.optional()` is a fallback to `undefined`, `.default()` one to its value. */
export type Effect =
  | { readonly type: "fallback" | "catch"; readonly value: unknown }
  | { readonly type: "nullable" }
  | Refinement
  | { readonly type: "pipe"; readonly validator: StandardValidator }
  | { readonly type: "transform"; readonly decode: Transform; readonly encode?: Transform };

/** Runs the effects from the index `from` on. An `Invalid` skips every effect except `catch`. */
export function applyEffects(effects: readonly Effect[], from: number, value: unknown): unknown {
  for (let i = from; i < effects.length; i++) {
    const effect = effects[i];
    if (typeof value === "object" && value instanceof Invalid) {
      if (effect.type === "catch") value = fresh(effect.value);
    } else if (effect.type === "transform") value = attempt(effect.decode, value);
    else if (effect.type === "refine") value = refusal(effect, value) ?? value;
    else if (effect.type === "pipe") value = validate(effect.validator, value);
    else if (effect.type === "fallback" && value === undefined) value = fresh(effect.value);
  }
  return value;
}

export function refusal({ test, message }: Refinement, value: unknown): Invalid | undefined {
  const result = attempt(test, value);
  if (result instanceof Promise) throw new TypeError("Cannot use refine() with an asynchronous test");
  return result instanceof Invalid ? result : result ? undefined : invalid("invalid_value", message);
}

/**
 * When a check throws, zod tries again asynchronously, so a promise does not prove that its schema is asynchronous. Its
 * own `safeParse` throws the check's error, or else one that says that it cannot wait.
 */
function thrownByCheck(validator: object, value: unknown): Invalid | undefined {
  const { safeParse } = validator as { safeParse?: Transform };
  const result = safeParse && attempt(safeParse.bind(validator), value);
  if (!(result instanceof Invalid)) return undefined;
  const asyncError = "_zod" in validator ? "$ZodAsyncError" : "Error";
  return (result.issues[0].cause as Error | undefined)?.constructor.name === asyncError ? undefined : result;
}

/** The validator's output, or its issues as an `Invalid`. */
export function validate(validator: StandardValidator, value: unknown): unknown {
  const result = attempt((input) => validator["~standard"].validate(input), value);
  if (result instanceof Invalid) return result;
  if (typeof (result as PromiseLike<unknown>).then === "function") {
    // Nobody will wait for it, and a rejection that is left unhandled ends the process.
    Promise.resolve(result).catch(() => {});
    const thrown = thrownByCheck(validator, value);
    if (thrown !== undefined) return thrown;
    throw cannotUse("pipe() with an asynchronous schema", "give that the result of parse() instead");
  }
  const { value: output, issues } = result as { value?: unknown; issues?: readonly StandardIssue[] };
  if (!issues) return output;
  const faults = new Invalid();
  for (const { message, path = [] } of issues) {
    const keys = path.map((step) => String(typeof step === "object" ? step.key : step));
    faults.add(invalid("invalid_value", message).under(keys));
  }
  return faults;
}
