import { type Invalid, invalid } from "../issues.ts";

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

export function checkCount(count: number, range: Range | undefined): Invalid | undefined {
  return range && checkRange(count, range, "The count");
}

/** `subject` starts the message. The comparisons are written so that NaN is in no range. */
export function checkRange(value: number, { min, max }: Range, subject: string): Invalid | undefined {
  if (min !== undefined && !(value >= min)) {
    return invalid("too_small", `${subject} ${value} is less than minimum ${min}`);
  }
  if (max !== undefined && !(value <= max)) {
    return invalid("too_big", `${subject} ${value} is greater than maximum ${max}`);
  }
  return undefined;
}
