/** Command lines that ask for more of an input at once than a string or the heap can hold. */

const LONG = `<e k="1">${"x".repeat(986)}</e>\n`;

export const OVERSIZED = [
  { words: "set //@k 2", record: LONG, size: 560e6 },
  { words: "select /r --xml", record: LONG, size: 560e6 },
  { words: "json --raw r", record: LONG, size: 560e6 },
  { words: "select string-length(/)", record: LONG, size: 560e6 },
  { words: "json", record: LONG, size: 290e6 },
  { words: "json --each /r", record: LONG, size: 290e6 },
  { words: "select /r/e/.. --xml", record: LONG, size: 290e6 },
  { words: "insert /r/e/../e <c/>", record: "<e/>", size: 4e6 },
  { words: "select /r/e/../e", record: "<e/>", size: 40e6 },
  { words: "json --each /r/e/../e", record: "<e/>", size: 28e6 },
  { words: "select //e -f h=../h", record: "<e/>", size: 13e6 },
];

/** About `size` bytes of records, and an `h` after them. */
export async function* inputOf(record: string, size: number): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  const block = encoder.encode(record.repeat(500_000 / record.length));
  yield encoder.encode("<r>");
  for (let left = size; left > 0; left -= block.length) yield block;
  yield encoder.encode("<h>1</h></r>");
}
