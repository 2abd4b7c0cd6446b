// The part of @std/assert that the tests use, over node:assert, for machines that cannot reach JSR.
import nodeAssert from "node:assert/strict";

type ErrorClass<E> = abstract new (...args: never[]) => E;

export function assert(value: unknown, message?: string): asserts value {
  nodeAssert.ok(value, message ?? "Expected a true value");
}
export function assertFalse(value: unknown, message?: string): void {
  assert(!value, message ?? "Expected a false value");
}
export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  try {
    nodeAssert.deepEqual(actual, expected);
  } catch (error) {
    if (message) (error as Error).message += `\n${message}`;
    throw error;
  }
}
export const assertNotEquals: <T>(actual: T, expected: T, message?: string) => void = nodeAssert.notDeepEqual;
export const assertStrictEquals: <T>(actual: unknown, expected: T, message?: string) => void = nodeAssert.equal;
export const assertMatch: (actual: string, expected: RegExp, message?: string) => void = nodeAssert.match;
export function assertStringIncludes(actual: string, expected: string, message?: string): void {
  assert(actual.includes(expected), message ?? `Expected "${actual}" to include "${expected}"`);
}
export function assertInstanceOf<T>(actual: unknown, type: ErrorClass<T>, message?: string): asserts actual is T {
  assert(actual instanceof type, message ?? `Expected a ${type.name}, got ${actual}`);
}

function check<E>(error: unknown, type?: ErrorClass<E>, includes?: string): E {
  if (type) assertInstanceOf(error, type);
  if (includes) assertStringIncludes((error as Error).message, includes);
  return error as E;
}
export function assertThrows<E>(run: () => unknown, type?: ErrorClass<E>, includes?: string, message?: string): E {
  try {
    run();
  } catch (error) {
    return check(error, type, includes);
  }
  nodeAssert.fail(`Expected the function to throw. ${message ?? ""}`);
}
export async function assertRejects<E>(
  run: () => PromiseLike<unknown>,
  type?: ErrorClass<E>,
  includes?: string,
  message?: string,
): Promise<E> {
  // As in @std/assert, a function that throws instead of rejecting fails the test.
  const promise = run();
  try {
    await promise;
  } catch (error) {
    return check(error, type, includes);
  }
  nodeAssert.fail(`Expected the function to reject. ${message ?? ""}`);
}
