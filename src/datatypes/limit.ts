/** Checking a value would take too much time or memory. The message names the limit, and the catcher adds the place. */
export class LimitReached extends RangeError {}
