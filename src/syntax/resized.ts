/** A copy of a typed array, cut to `length` or filled up with zeros. */
export function resized<T extends Uint8Array | Uint16Array | Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array.slice(0, length) as T;
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}
