import { isSpace, skipSpace } from "../../syntax/chars.ts";

/** Takes XML's white space off both ends. A no-break space is text. */
export function trim(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  const start = end === 0 ? 0 : skipSpace(text, 0);
  return start === 0 && end === text.length ? text : text.slice(start, end);
}
