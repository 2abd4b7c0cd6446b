/** Documents of records, with decoys: things that look like a record's start tag to the search that splits a file. */
import fc from "fast-check";

const id = fc.nat(999);
const words = fc.constantFrom("x", "é", "жук", "😀", "&amp;", "&e;", "\n", "\r\n", "  ", "&lt;item>");
const text = fc.array(words, { maxLength: 4 }).map((pieces) => pieces.join(""));

const decoy = fc.constantFrom(
  '<!-- <item id="comment"/> -->',
  '<![CDATA[<item id="cdata">x</item>]]>',
  '<?note <item id="instruction"/> ?>',
  '<box><item id="deeper"><v>d</v></item></box>',
);

const rarely = (rare: fc.Arbitrary<string>, weight: number) => fc.oneof({ weight, arbitrary: fc.constant("") }, rare);

const record = fc.tuple(id, text, rarely(decoy, 12)).map(([id, text, inner]) =>
  id % 7 === 0 ? `<item id="${id}"/>` : `<item id="${id}" p:k="k"><v>${text}</v>${inner}</item>`
);

const between = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom("", "\n  ", "\r\n\t", "<items/>", "<other>o</other>", "text") },
  { weight: 3, arbitrary: decoy },
  fc.constantFrom('</list><list name="second" xmlns:p="urn:second">', "&record;", "<title>late</title>"),
);

const DOCTYPE = `<!DOCTYPE r [<!ENTITY e "entity"><!ENTITY record "<item id='entity'/>"><!ATTLIST item d CDATA "d">]>`;
const PLAIN_DOCTYPE = `<!DOCTYPE r [<!ENTITY e "entity"><!ENTITY record "<item id='entity'/>">]>`;

/** The records are `/r/list/item`. */
export const documents: fc.Arbitrary<string> = fc.tuple(
  fc.constantFrom(DOCTYPE, PLAIN_DOCTYPE, `<?xml version="1.0"?>\n${PLAIN_DOCTYPE}\n`),
  rarely(decoy, 3),
  fc.constantFrom("<title>head</title>", "<title>head</title>", ""),
  fc.array(fc.tuple(record, between).map((pair) => pair.join("")), { maxLength: 25, size: "max" }),
  rarely(fc.constant("<!-- <item/> -->"), 5),
).map(([prolog, decoy, title, records, epilog]) =>
  `${prolog}<r>${decoy}<list name="first" xmlns:p="urn:p">${title}${records.join("")}</list></r>${epilog}`
);

const damage = fc.constantFrom("<", "&", "</v>", "<v>", "\u0001", "]]>", "<!--", '"');

export const damagedDocuments: fc.Arbitrary<string> = fc.tuple(documents, fc.nat(), fc.option(damage)).map(
  ([xml, at, inserted]) => {
    const characters = [...xml];
    const rest = characters.splice(at % characters.length);
    return characters.join("") + (inserted === null ? "" : inserted + rest.join(""));
  },
);

/** A file whose slices come in chunks of `chunkSize`, and which counts what is asked of it. */
export function fileOf(bytes: Uint8Array, chunkSize = 1 << 16) {
  return {
    size: bytes.length,
    asked: 0,
    *slice(start: number, end: number) {
      if (!(start >= 0 && start < end && end <= bytes.length)) throw new Error(`No slice from ${start} to ${end}`);
      this.asked += end - start;
      for (let at = start; at < end; at += chunkSize) yield bytes.slice(at, Math.min(end, at + chunkSize));
    },
  };
}
