/**
 * Attaches a value to an object that the caller owns, as a WeakMap would, but in a private field. A WeakMap's entries
 * survive minor garbage collections, which makes reading a small message with a fresh handlers object six times as
 * slow.
 */

/** Returns `target` from its constructor, so that a subclass adds its private fields to `target`. */
class Lender {
  constructor(target: object) {
    return target;
  }
}

class Holder extends Lender {
  readonly #value: unknown;

  constructor(target: object, value: unknown) {
    super(target);
    this.#value = value;
  }

  static valueOn(target: object): unknown {
    return #value in target ? target.#value : undefined;
  }
}

/** Engines may refuse even a private field on a frozen object. */
const onFrozen = /* @__PURE__ */ new WeakMap<object, unknown>();

/** Call this at most once for each target: adding the same private field twice throws. */
export function attach(target: object, value: unknown): void {
  if (Object.isExtensible(target)) new Holder(target, value);
  else onFrozen.set(target, value);
}

export function attachedTo(target: object): unknown {
  return Holder.valueOn(target) ?? onFrozen.get(target);
}
