import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { run } from "../../src/cli/run.ts";
import { cut, output, Recorder, xylem } from "./support.ts";

const PROLOG = `<?xml version='1.0' standalone='yes' ?>
<!-- <old/> -->

<!DOCTYPE a SYSTEM "<x" [
  <!ENTITY e "<i>&#60;u/></i>"> <!-- < -->
  <!ATTLIST b d CDATA "default">
]>
`;

/** Each case is a name, an input and the expected output. If the output is left out, it must equal the input. */
const CASES = [
  ["indents elements", "<a><b><c>1</c></b><d/></a>", "<a>\n  <b>\n    <c>1</c>\n  </b>\n  <d/>\n</a>\n"],
  ["replaces an old indent", "<a>\n\n\t\t<b/> <b/>\t</a>\n", "<a>\n  <b/>\n  <b/>\n</a>\n"],
  ["keeps tags as written", "<a  x = '>&#65;'\n y=\"'\" ><b /></a >", "<a  x = '>&#65;'\n y=\"'\" >\n  <b />\n</a >\n"],
  ["keeps the prolog and adds no default", `${PROLOG}<a><b/></a>`, `${PROLOG}<a>\n  <b/>\n</a>\n`],
  ["puts each part of the prolog on a line", '<?xml version="1.0"?><?p?><a/>', '<?xml version="1.0"?>\n<?p?>\n<a/>\n'],
  ["indents comments and instructions", "<a><!--<<--><b/><?p <?></a>", "<a>\n  <!--<<-->\n  <b/>\n  <?p <?>\n</a>\n"],
  ["follows CRLF line ends", "<a>\r\n<b/><b/></a>", "<a>\r\n  <b/>\r\n  <b/>\r\n</a>\r\n"],
  ["keeps a byte-order mark", "\ufeff<a><b/></a>", "\ufeff<a>\n  <b/>\n</a>\n"],
  ["indents around mixed content", "<a><p>x <b>y</b></p></a>", "<a>\n  <p>x <b>y</b></p>\n</a>\n"],
  ["leaves mixed content alone, at every depth", "<p>x<b><i/> <i/></b></p>\n"],
  ["finds text that comes after the children", "<p><b><i/></b><b/>late</p>\n"],
  ["leaves the white space of an element with no children", "<a>  <!--c-->\n</a>\n"],
  ["counts CDATA as text", "<a><b/><![CDATA[ <]]><b/></a>\n"],
  ["counts a reference to a space as text", "<a><b/>&#32;<b/></a>\n"],
  ["counts a no-break space as text", "<a><b/>\u00a0<b/></a>\n"],
  ["leaves an entity unexpanded", `${PROLOG}<a><b/>&e;<b/></a>\n`],
  ["obeys xml:space", '<a xml:space="preserve"><b><c/></b></a>\n'],
  ["obeys xml:space from the DOCTYPE", '<!DOCTYPE a [<!ATTLIST a xml:space CDATA "preserve">]>\n<a><b/></a>\n'],
  ["leaves the words of SVG whole", "<text><tspan>un</tspan><tspan>happy</tspan></text>\n"],
  [
    "indents SVG around its text",
    '<svg xmlns="http://www.w3.org/2000/svg"><text><a>x</a></text></svg>',
    '<svg xmlns="http://www.w3.org/2000/svg">\n  <text><a>x</a></text>\n</svg>\n',
  ],
  ...["<html>", '<html xmlns="http://www.w3.org/1999/xhtml">'].map((html) => [
    `leaves the paragraphs and inline elements of ${html} alone`,
    `${html}<p><x/><x/></p><ul><li><b>un</b><i>happy</i></li></ul></html>`,
    `${html}\n  <p><x/><x/></p>\n  <ul>\n    <li><b>un</b><i>happy</i></li>\n  </ul>\n</html>\n`,
  ]),
  ["knows a paragraph with no namespace by its children", "<p><b>un</b><i>happy</i></p>\n"],
  ...[["article", "title"], ["chapter", "para"], ["resources", "string"]].map(([root, name]) => [
    `knows the ${name} of ${root} by the root`,
    `<${root}><${name}><x>un</x><x>happy</x></${name}></${root}>`,
    `<${root}>\n  <${name}><x>un</x><x>happy</x></${name}>\n</${root}>\n`,
  ]),
  ["knows OpenDocument's paragraphs", '<t:p xmlns:t="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><t:s/></t:p>\n'],
  [
    "keeps a comment on the line of what it follows",
    "<a> <!--a-->\n<b>2</b>  <!--b--><c/><!--c-->\n<!--d-->\n<d/></a> <!--end-->",
    "<a> <!--a-->\n  <b>2</b>  <!--b-->\n  <c/><!--c-->\n  <!--d-->\n  <d/>\n</a> <!--end-->\n",
  ],
  [
    "moves the lines of attributes with their tag, but not those of a value or a text",
    '<a>\n<b x="1\n>"\n   y="2"\n>t\n u</b>\n      <c\n        z="3"/><d\n w="4"/></a>',
    '<a>\n  <b x="1\n>"\n     y="2"\n  >t\n u</b>\n  <c\n    z="3"/>\n  <d\n    w="4"/>\n</a>\n',
  ],
];

const { element } = fc.letrec<{ element: string; content: string }>((tie) => ({
  element: fc.array(tie("content"), { maxLength: 4 }).map((parts) => `<e a="/>">${parts.join("")}</e>`),
  content: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("<e/>", "<e/>", " ", "\n\t", "é>", "&lt;", "<![CDATA[<]]>", "<!--<e>-->", "<?p <e>?>"),
    tie("element"),
  ),
}));

describe("xylem format", () => {
  for (const [claim, input, expected = input] of CASES) {
    it(claim, async () => {
      for (const size of [1, 5, 1000]) assertEquals(await output("format", cut(input, size)), expected);
      assertEquals(await output("format", expected), expected);
    });
  }

  const shiftJis = (text: string) => Buffer.from(text.replace("表", "\x95\x5c"), "latin1");
  for (
    const [name, encode] of [
      ["UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
      ["UTF-16BE", (text: string) => Buffer.from(text, "utf16le").swap16()],
      ["Shift_JIS", shiftJis],
    ] as const
  ) {
    it(`keeps ${name} as it is`, async () => {
      const declaration = `<?xml version="1.0" encoding="${name}"?>\n`;
      const { bytes } = await xylem("format", cut(encode(`${declaration}<a><b>表</b></a>`), 3));
      assertEquals(bytes, new Uint8Array(encode(`${declaration}<a>\n  <b>表</b>\n</a>\n`)));
    });
  }

  it("changes no markup and no text of any element that has some, and nothing the second time", async () => {
    const ownText = ["select", "--json", "//*[text()[normalize-space()] or not(*)]"];
    await fc.assert(
      fc.asyncProperty(element, fc.integer({ min: 1, max: 40 }), async (input, size) => {
        const formatted = await output("format", cut(input, size));
        assertEquals(formatted.replace(/\s/g, ""), input.replace(/\s/g, ""));
        assertEquals(await output(ownText, formatted), await output(ownText, input));
        assertEquals(await output("format", formatted), formatted);
      }),
      { seed: 7, numRuns: 150 },
    );
  });

  it("looks 1 MiB ahead for an element's own text, and warns of text that comes later", async () => {
    const mixed = (children: number) => `<a>${`<b>${"x".repeat(1017)}</b>`.repeat(children)}late</a>\n`;
    assert(await output("format", mixed(1023)) === mixed(1023));
    const { status, stdout, stderr } = await xylem("format", mixed(1030));
    assert(status === 0 && stdout.startsWith("<a>\n  <b>") && stdout.endsWith("</b>late</a>\n"));
    assertMatch(stderr, /^\(stdin\):1:\d+: warning: .*1 MiB.*\n$/);
  });

  it("writes the indents of a deep document a little at a time", async () => {
    const stdin = cut("<a>".repeat(999) + "<b/>".repeat(2000) + "</a>".repeat(999));
    const stdout = new Recorder();
    assertEquals(await run(["format"], { stdin, stdout, stderr: new Recorder() }), 0);
    assertEquals(stdout.text.split("\n").filter((line) => line === `${"  ".repeat(999)}<b/>`).length, 2000);
    assert(stdout.chunks.every((chunk) => chunk.length < 100_000));
  });

  it("refuses ISO-2022-JP, whose characters may hold the byte of <", async () => {
    const { status, stdout, stderr } = await xylem("format --encoding iso-2022-jp", "<a/>");
    assertEquals([status, stdout], [1, ""]);
    assertMatch(stderr, /Cannot format ISO-2022-JP/);
  });

  it("keeps blank lines under --keep-blank-lines", async () => {
    const expected = "<a>\r\n  <b/>\r\n\r\n\r\n  <c/>\r\n</a>\r\n";
    assertEquals(await output("format --keep-blank-lines", "<a>\r\n<b/>\r\n \r\n\r\n<c/></a>"), expected);
  });

  it("takes out the white space that is not content under --minify", async () => {
    const kept = '<p><b>a</b> <i>b</i></p><c> </c><d xml:space="preserve"> <e/> </d>';
    const input = `<?xml version="1.0"?>\n<a\n  x="1\n"\n>\n  <!-- c -->\n  ${kept}\n</a>\n\n`;
    assertEquals(await output("format --minify", input), `<?xml version="1.0"?><a x="1\n"><!-- c -->${kept}</a>\n`);
    assertEquals((await xylem("format --minify --indent 4", "<a/>")).status, 2);
  });

  it("indents each root of a fragment", async () => {
    assertEquals(await output("format --fragment", "<a><b/></a><a/>"), "<a>\n  <b/>\n</a>\n<a/>\n");
  });

  it("repairs nothing under --lenient", async () => {
    assertEquals((await xylem("format --lenient", "<a><b>R & D</b></a>")).stdout, "<a>\n  <b>R & D</b>\n</a>\n");
  });

  it("prints the start of a broken document and does not close it", async () => {
    const { status, stdout } = await xylem("format", "<a><b><c/></b><d>x</a>");
    assertEquals(status, 1);
    assertMatch(stdout, /^<a><b><c\/><\/b>(<d>x?)?$/);
  });
});
