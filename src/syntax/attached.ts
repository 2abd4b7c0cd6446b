/**
 * Keeps a value with an object of the caller's, as a WeakMap would. A WeakMap's entries outlive the quick collections,
 * which made a small message with handlers of its own take six times as long.
 */

/** A subclass's private fields land on whatever its base constructor returns. */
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

/** Once for each target. */
export function attach(target: object, value: unknown): void {
  if (Object.isExtensible(target)) new Holder(target, value);
  else onFrozen.set(target, value);
}

export function attachedTo(target: object): unknown {
  return Holder.valueOn(target) ?? onFrozen.get(target);
}
