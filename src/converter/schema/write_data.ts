/** The type of the data that a schema writes. */

/**
 * What writing takes for values of type `T`: arrays may be read-only, and a key may be left out where its value may be
 * `undefined`. With `Streamed`, each array may also be a sync or async iterable.
 */
export type WriteData<T, Streamed extends boolean = false> = T extends
  Date | Uint8Array | ((...args: never[]) => unknown) ? T
  : T extends readonly (infer Item)[] ? (
      number extends T["length"] ? (
          Streamed extends true ? (Iterable<WriteData<Item, true>> & object) | AsyncIterable<WriteData<Item, true>>
            : readonly WriteData<Item>[]
        )
        : T
    )
  : T extends object ? (
      (
        & { [K in keyof T as undefined extends T[K] ? never : K]: WriteData<T[K], Streamed> }
        & { [K in keyof T as undefined extends T[K] ? K : never]?: WriteData<T[K], Streamed> }
      ) extends infer Both ? { [K in keyof Both]: Both[K] } : never
    )
  : T;

/**
 * `T` itself, for generic code, where TypeScript cannot see that it fits `WriteData`. Its arrays are read-only, or a
 * type error in an array would be explained against them, and blame an optional key that was left out.
 */
export type AsGiven<T> = { readonly [K in keyof T]: AsGiven<T[K]> };

/** Data of type `T` as a document writes it: the key of an array or of a record may be left out, at any depth. */
export type DocumentData<T> = T extends Date | Uint8Array | ((...args: never[]) => unknown) ? T
  : T extends readonly (infer Item)[] ? (number extends T["length"] ? DocumentData<Item>[] : T)
  : T extends object ? {
      [K in keyof T]:
        | DocumentData<T[K]>
        | (T[K] extends infer Field
          ? (Field extends readonly unknown[] ? undefined : string extends keyof Field ? undefined : never)
          : never);
    }
  : T;
