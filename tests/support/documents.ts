/** Generators of well-formed documents, and of damage to them. */
import fc from "fast-check";

const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((strings) => strings.join(""));
const several = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((strings) => strings.join(""));
const optional = (part: fc.Arbitrary<string>) => fc.oneof(fc.constant(""), part);

/** The SIMD lane reads 16 bytes at a time, so lengths around 16 and 32 test its boundary cases. */
const LONG_NAMES = [15, 16, 17, 31, 32, 33, 70].flatMap((length) => ["n".repeat(length), `${"n".repeat(length - 1)}m`]);
const NAMES = ["a", "b", "c", "ab", "item", "p:a", "q:b", "é", "名前", "\u{10000}x", "_1.-", "__proto__"];
const name = fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...NAMES) }, fc.constantFrom(...LONG_NAMES));
const space = fc.constantFrom(" ", " ", " ", "\n", "\t", "\r\n", "\r", "   ");
const maybeSpace = fc.oneof({ weight: 4, arbitrary: fc.constant("") }, space);
const characters = fc.oneof(
  fc.constantFrom(
    "x",
    "word",
    "1.5",
    "é",
    "ж",
    "中",
    "😀",
    "\ufffd",
    "\u0085",
    "\ufeff",
    "\uffe5",
    "] ",
    " >",
    "=",
    "/",
    ";",
  ),
  fc.nat(40).map((length) => "y".repeat(length)),
  fc.tuple(fc.constantFrom("\n", "\r\n"), fc.constantFrom(" ", "\t"), fc.nat(35))
    .map(([end, blank, width]) => end + blank.repeat(width)),
  space,
);
const reference = fc.constantFrom(
  "&amp;",
  "&lt;",
  "&gt;",
  "&quot;",
  "&apos;",
  "&#65;",
  "&#x1F600;",
  "&#10;",
  "&#13;",
  "&#x20;",
);
const literal = several(fc.oneof(characters, fc.constantFrom("<", "&", "'", '"', "- ", "? ", "]] ")), 4);
const comment = literal.map((text) => `<!--${text}-->`);
const instruction = joined(fc.constantFrom("<?p", "<?xml-x"), optional(joined(space, literal)), fc.constant("?>"));
const misc = several(fc.oneof(space, comment, instruction), 2);

const ENTITIES = '<!ENTITY t "text &#233;&lt;\n"><!ENTITY n "[&t;]"><!ENTITY z ""><!ENTITY m "1<b c=\'&t;\'>&n;</b>2">';
const DECLARATIONS = [
  "<!ELEMENT a (#PCDATA|b)*>",
  "<!ELEMENT b ((a,c?)+|item)>",
  "<!ELEMENT c EMPTY>",
  '<!ATTLIST a b CDATA "d&t;" c NMTOKENS #IMPLIED>',
  "<!ATTLIST b item (x|y) ' x ' ab ID #REQUIRED>",
  '<!ATTLIST c xmlns:q CDATA #FIXED "urn:fixed">',
  '<!NOTATION g PUBLIC "-//g">',
  '<!ENTITY u SYSTEM "u.bin" NDATA g>',
  `<!ENTITY % pe "<!ATTLIST item a CDATA 'from pe'>">%pe;`,
];
const doctype = several(fc.oneof(fc.constantFrom(...DECLARATIONS), space, comment, instruction), 5)
  .map((declarations) => `<!DOCTYPE a [${ENTITIES}${declarations}]>`);

function attributes(references: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const value = several(fc.oneof({ weight: 4, arbitrary: characters }, references), 3);
  const plain = fc.tuple(fc.oneof({ weight: 9, arbitrary: name }, fc.constant("xml:lang")), value);
  const declaring = fc.tuple(
    fc.constantFrom("xmlns", "xmlns:p", "xmlns:r"),
    fc.constantFrom("urn:1", "urn:2", "urn:q", "urn:&#49;"),
  );
  const attribute = fc.tuple(
    fc.oneof({ weight: 4, arbitrary: plain }, declaring),
    space,
    maybeSpace,
    fc.constantFrom('"', "'"),
  );
  return fc.uniqueArray(attribute, { maxLength: 3, selector: ([[name]]) => name }).map((list) =>
    list.map(([[name, value], before, pad, quote]) => `${before}${name}${pad}=${pad}${quote}${value}${quote}`).join("")
  );
}

function root(declared: boolean): fc.Arbitrary<string> {
  const inValues = declared ? fc.oneof(reference, fc.constantFrom("&t;", "&n;", "&z;")) : reference;
  const rare = fc.oneof(
    comment,
    instruction,
    literal.map((text) => `<![CDATA[${text}]]>`),
    ...declared ? [fc.constant("&m;")] : [],
  );
  let content = several(fc.oneof({ weight: 4, arbitrary: characters }, inValues), 3);
  for (let depth = 0; depth < 3; depth++) {
    const element = fc.tuple(name, attributes(inValues), maybeSpace, fc.option(content, { freq: 4 }))
      .map(([name, list, pad, inner]) => `<${name}${list}${pad}${inner === null ? "/>" : `>${inner}</${name}${pad}>`}`);
    content = several(
      fc.oneof({ weight: 5, arbitrary: element }, { weight: 3, arbitrary: characters }, inValues, rare),
      5,
    );
  }
  return content.map((inner) => `<a xmlns:p="urn:p" xmlns:q="urn:q">${inner}</a>`);
}

/** A well-formed document. It declares no encoding, so it can be written in any. */
export const documents: fc.Arbitrary<string> = joined(
  fc.constantFrom("", "", '<?xml version="1.0"?>', "<?xml version='1.0' standalone='no' ?>"),
  misc,
  fc.oneof({ weight: 2, arbitrary: root(false) }, joined(doctype, misc, root(true))),
  misc,
);

const BROKEN_DECLARATIONS = [
  "<!ATTLIST a k CDATA #IMPLIED <!ELEMENT e EMPTY>",
  "<!ELEMENT a - - (b)>",
  "<![INCLUDE[<!ELEMENT a ANY>]]>",
  '<!ENTITY x "100%"><!ENTITY y "]>">',
  "<!-- a -- b ]> -->",
  "don't",
];
const JUNK = ["[]", "\0\0", "x", "1\n", "<br />\n<b>Warning</b>: in <b>f.php</b>", "</html>", "<!-- a -- b -->", "&"];

/** Documents that follow one another, as a sequence may have them. */
export const documentLists: fc.Arbitrary<string[]> = fc.array(documents, { minLength: 2, maxLength: 3 });

/** Inputs that only some options accept: several documents, junk, a broken internal subset, control characters. */
export const oddDocuments: fc.Arbitrary<string> = fc.oneof(
  fc.tuple(documentLists, fc.constantFrom("", "\n", "\uFEFF", "\0", "x")).map(([list, between]) => list.join(between)),
  joined(documents, several(fc.constantFrom(...JUNK, "<b/>", "<a", " "), 3)),
  fc.tuple(doctype, fc.constantFrom(...BROKEN_DECLARATIONS), root(true))
    .map(([type, broken, body]) => `${type.slice(0, -2)}${broken}]>${body}`),
  fc.tuple(documents, fc.constantFrom("&#1;", "&#x1b;", "\x07"), fc.constantFrom("1.0", "1.1"))
    .map(([xml, control, version]) => xml.replace("1.0", version).replace(/word|1\.5|&#233;/g, control)),
);

const SPLINTERS = [
  ..."<>&;\"'/=:!?-[]%# \n\r\tx1é×\u0000\u000b\ufffe\uffff",
  ...[
    "</a>",
    "<a>",
    "<b/>",
    "<!--",
    "-->",
    "--",
    "<![CDATA[",
    "]]>",
    "<?",
    "?>",
    "<?xml ",
    "<!DOCTYPE a>",
    "<r:a/>",
  ],
  ...[
    "&#0;",
    "&#xD800;",
    "&#x110000;",
    "&#",
    "&nope;",
    "&m;",
    "&u;",
    "&#60;",
    "%pe;",
    ' a="1"',
    ' p:a="1"',
    ' q:a="1"',
  ],
  ...[' xmlns:p=""', ' xmlns:q="urn:p"', ' xmlns:xml="urn:1"', "xmlns", "xml", ' xmlns=""', ' r:a="1"'],
  ...[' xmlns:r="urn:p" r:a="" p:a=""', ' xmlns:xmlns="u"', ' xmlns:r="http://www.w3.org/2000/xmlns/"'],
];
const place = fc.noBias(fc.nat(1e6));
const edit = fc.record({
  at: place,
  removed: fc.constantFrom(0, 0, 0, 1, 1, 2, 7, 1e6),
  inserted: fc.oneof(fc.constant(""), { weight: 3, arbitrary: fc.constantFrom(...SPLINTERS) }, place),
});

/** One to three cuts, insertions or copied stretches. */
export const edits = fc.oneof(fc.tuple(edit), fc.array(edit, { minLength: 1, maxLength: 3 }));

export function damage(xml: string, edits: { at: number; removed: number; inserted: string | number }[]): string {
  const points = [...xml];
  for (const { at, removed, inserted } of edits) {
    const from = typeof inserted === "number" ? inserted % (points.length + 1) : 0;
    const added = typeof inserted === "number" ? points.slice(from, from + 12) : [inserted];
    points.splice(at % (points.length + 1), removed, ...added);
  }
  return points.join("");
}

/** A document with random damage, which may happen to leave it well-formed. */
export const damagedDocuments: fc.Arbitrary<string> = fc.tuple(documents, edits).map((parts) => damage(...parts));

/** Any of the above, damaged or not. */
export const anyText: fc.Arbitrary<string> = fc.oneof(
  documents,
  { weight: 3, arbitrary: damagedDocuments },
  oddDocuments,
  fc.tuple(oddDocuments, edits).map((parts) => damage(...parts)),
);

/** A place and a byte to put there, most often one that breaks a character. */
export const byteEdits: fc.Arbitrary<[number, number]> = fc.tuple(
  place,
  fc.oneof(fc.nat(255), fc.constantFrom(0x80, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xff)),
);

export function damageByte(xml: string, [at, byte]: [number, number]): Uint8Array {
  const bytes = new TextEncoder().encode(xml);
  bytes[at % bytes.length] = byte;
  return bytes;
}

export const damagedBytes: fc.Arbitrary<Uint8Array> = fc.tuple(documents, byteEdits)
  .map((parts) => damageByte(...parts));

/** Any mix of the options that change what is read. The SIMD lane runs only where `maxTokenLength` is large. */
export const anyOptions = fc.record({
  lenient: fc.boolean(),
  documentMode: fc.constantFrom("document", "fragment", "sequence"),
  invalidCharacters: fc.constantFrom("throw", "keep"),
  positions: fc.boolean(),
  autoDecodeEntities: fc.boolean(),
  maxDepth: fc.constantFrom(1000, 1000, 1000, 2, 3),
  maxAttributes: fc.constantFrom(1000, 1000, 1000, 2),
  maxTokenLength: fc.constantFrom(1e7, 1e7, 1e7, 1e7, 60, 250),
  maxEntityExpansion: fc.constantFrom(1e6, 1e6, 30),
}, { requiredKeys: [] });

/** Sizes for `cut`. */
export const chunkSizes: fc.Arbitrary<number[]> = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 200 })),
  { minLength: 1, maxLength: 6 },
);
