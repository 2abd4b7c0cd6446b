/** The library cannot see the engine's heap. The command can, and is told here of work that takes much of it. */

/** `watch` hears of each step that takes a little, and beforehand of one that takes many `bytes`. It may throw. */
export const heap: { watch?: (bytes?: number) => void } = {};
