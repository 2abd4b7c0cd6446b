/** Stops a small input that would unpack without end. */
import { quote } from "../syntax/fault.ts";
import { nearestTo } from "../syntax/spelling.ts";
import { XmlArchiveError } from "./error.ts";

/** The options of `gunzip` and `openZip`. */
export interface ArchiveOptions {
  /**
   * The most bytes that the gzip data, or one entry, may unpack to. By default that is 1 GiB, or 200 times the packed
   * bytes read so far if that is more. `Infinity` lifts the limit.
   */
  maxSize?: number;
}

const ALWAYS_ALLOWED = 2 ** 30;
const HIGHEST_RATIO = 200;

/** Throws if so many packed bytes may not give so many unpacked ones. */
export type SizeCheck = (packed: number, unpacked: number) => void;

export function sizeCheck(options: ArchiveOptions): SizeCheck {
  const { maxSize, ...others } = options;
  const misspelt = Object.keys(others).find((name) => nearestTo(name, ["maxSize"], String));
  if (misspelt) throw new TypeError(`There is no option ${quote(misspelt)}; did you mean maxSize?`);
  if (maxSize !== undefined && !(typeof maxSize === "number" && maxSize >= 0)) {
    throw new TypeError("The option maxSize must be a number of bytes");
  }
  return (packed, unpacked) => {
    const most = maxSize ?? Math.max(ALWAYS_ALLOWED, HIGHEST_RATIO * packed);
    if (unpacked <= most) return;
    const message = `The input unpacks to more than ${most} bytes; if you trust it, raise the option maxSize`;
    throw new XmlArchiveError("too_large", message);
  };
}
