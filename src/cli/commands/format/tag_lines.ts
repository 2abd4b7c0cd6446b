/** The line breaks between the attributes of a start tag. Those inside a value are part of the value, and stay. */

/** Matches each value, and all from the end of the tag on, so that only white space between attributes is captured. */
const SPACE_IN_TAG = /"[^"]*"|'[^']*'|>[^]*|([ \t\r\n]+)(?=(\/?>)?)/g;

/** `source` starts with the tag. `change` gets each run of white space that holds a line break. */
function changeLines(source: string, change: (space: string, endsTag: boolean) => string): string {
  return source.replace(
    SPACE_IN_TAG,
    (match, space = "", end) => lineStart(space) > 0 ? change(space, end !== undefined) : match,
  );
}

/** The index after the last line break, or 0 if there is none. */
export function lineStart(text: string): number {
  let start = text.length;
  for (let code; start > 0 && (code = text.charCodeAt(start - 1)) !== 0x0a && code !== 0x0d;) start--;
  return start;
}

/** Moves the later lines of a tag that stood at `column` and now follows `margin`. `level` is one step of indent. */
export function moveTagLines(source: string, column: number, margin: string, level: string): string {
  return changeLines(source, (space, endsTag) => {
    const start = lineStart(space);
    const isLeftOfTag = space.length - start < column;
    return space.slice(0, start) + margin + (isLeftOfTag && !endsTag ? level : space.slice(start + column));
  });
}

export function joinTagLines(source: string): string {
  return changeLines(source, (_, endsTag) => endsTag ? "" : " ");
}
