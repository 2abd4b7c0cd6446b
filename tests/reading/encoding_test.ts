import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { bytes, utf16, utf8 } from "../support/inputs.ts";
import { read, replay, syntaxError, textOf } from "../support/reading.ts";
import { ASYNC_READERS, pullTrace } from "../support/trace.ts";

const BOM = "\uFEFF";
const declaring = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;

/** The labels of an encoding, a text, and that text's bytes. */
const CODE_PAGES: [string[], string, number[]][] = [
  [["windows-1252", "cp1252", "ISO-8859-1", "latin1"], "€“é”™", [0x80, 0x93, 0xe9, 0x94, 0x99]],
  [["windows-1251", "CP1251"], "Ёж№", [0xa8, 0xe6, 0xb9]],
  [["ISO-8859-2"], "łż", [0xb3, 0xbf]],
  [["ISO-8859-15"], "€œ", [0xa4, 0xbd]],
  [["ISO-8859-16"], "șț€", [0xba, 0xfe, 0xa4]],
  [["KOI8-R"], "да", [0xc4, 0xc1]],
  [["KOI8-U"], "їў", [0xa7, 0xae]],
  [["IBM866"], "я\x7f", [0xef, 0x7f]],
  [["windows-1255"], "\u05d5\u05ba", [0xe5, 0xca]],
  [["windows-874"], "ก€", [0xa1, 0x80]],
  [["macintosh"], "é", [0x8e]],
  [["x-user-defined"], "\uf780", [0x80]],
  [["GBK", "gb2312", "cp936"], "中文丂€", [0xd6, 0xd0, 0xce, 0xc4, 0x81, 0x40, 0x80]],
  [["GB18030", "GBK"], "中😀ǹ\ufffd", [0xd6, 0xd0, 0x94, 0x39, 0xfc, 0x36, 0xa8, 0xbf, 0x84, 0x31, 0xa4, 0x37]],
  [["csShiftJIS"], "\x7f\x80", [0x7f, 0x80]],
  [["Shift_JIS", "windows-31j", "cp932"], "表ゾｱ①", [0x95, 0x5c, 0x83, 0x5d, 0xb1, 0x87, 0x40]],
  [["EUC-JP"], "日本", [0xc6, 0xfc, 0xcb, 0xdc]],
  [["ISO-2022-JP"], "七", [0x1b, 0x24, 0x42, 0x3c, 0x37, 0x1b, 0x28, 0x42]],
  [["EUC-KR", "cp949"], "한글€", [0xc7, 0xd1, 0xb1, 0xdb, 0xa2, 0xe6]],
  // Syllables that code page 949 adds to EUC-KR.
  [["windows-949", "cp949", "ks_c_5601-1987"], "갂똠힣", [0x81, 0x41, 0x8c, 0x63, 0xc6, 0x52]],
  [["Big5", "cp950"], "中功", [0xa4, 0xa4, 0xa5, 0x5c]],
];

describe("a declared encoding", () => {
  for (const [labels, text, encoded] of CODE_PAGES) {
    it(`${labels.join(", ")} is decoded`, () => {
      for (const label of labels) {
        const input = bytes(declaring(label), '<a b="', encoded, '">', encoded, "</a>");
        assertEquals(read(input), ["<a", `@b=${text}`, `#${text}`, "/a"], label);
      }
    });
  }

  it("is found after any amount of white space", () => {
    const input = bytes(`<?xml version='1.0'${" ".repeat(5000)}encoding = 'windows-1251'?><a>`, [0xe6], "</a>");
    assertEquals(pullTrace(input, { maxBufferSize: 100 }).events, ["<a", "#ж", "/a"]);
  });

  it("is not looked for outside the declaration", () => {
    assertEquals(textOf(utf8('<?xml version="1.0"?><a encoding="latin1">é</a>')), "é");
    assertEquals(textOf(utf8('<?xml-model encoding="latin1"?><a>é</a>')), "é");
  });

  it("that is unknown is an error that names it", () => {
    assertStringIncludes(syntaxError(utf8(`${declaring("x-runes")}<a/>`)).message, "x-runes");
  });

  it("is ignored in a string", () => {
    for (const label of ["UTF-16", "Shift_JIS", "x-runes"]) {
      const xml = `${declaring(label)}<a>é</a>`;
      for (const input of [xml, [...xml]]) {
        assertEquals(pullTrace(input).events, ["<a", "#é", "/a"]);
      }
    }
  });
});

describe("a byte-order mark", () => {
  const xml = "<a b='é'>𝄞\uFEFF</a>";
  const events = ["<a", "@b=é", "#𝄞\uFEFF", "/a"];

  it("chooses the encoding, and is no part of the document", () => {
    for (
      const input of [BOM + xml, utf16(BOM + xml, "le"), utf16(BOM + xml, "be")]
    ) assertEquals(read(input), events);
  });

  it("may be followed by a declaration that agrees", () => {
    assertEquals(read(BOM + declaring("utf-8") + xml), events);
    for (const order of ["le", "be"] as const) {
      for (const label of ["UTF-16", `UTF-16${order}`]) {
        assertEquals(read(utf16(BOM + declaring(label) + xml, order)), events);
      }
    }
  });

  it("is not needed for UTF-16 that declares itself", () => {
    for (const order of ["le", "be"] as const) {
      assertEquals(read(utf16(declaring("UTF-16") + xml, order)), events);
    }
  });

  it("is dropped only once", () => {
    syntaxError(`${BOM}${BOM}<a/>`);
    syntaxError(utf16(`${BOM}${BOM}<a/>`, "le"));
  });
});

describe("a declaration that the bytes contradict", () => {
  const inputs = [
    utf8(`${BOM}${declaring("ISO-8859-1")}<a>é</a>`),
    utf8(`${BOM}${declaring("UTF-16")}<a>é</a>`),
    utf8(`${declaring("UTF-16")}<a>é</a>`),
    utf16(`${BOM}${declaring("UTF-8")}<a>é</a>`, "le"),
    utf16(`${BOM}${declaring("UTF-16LE")}<a>é</a>`, "be"),
    utf16(`${declaring("windows-1252")}<a>é</a>`, "be"),
  ];

  it("is an error that mentions lenient", () => {
    for (const input of inputs) {
      assertStringIncludes(syntaxError(input).message, "lenient");
    }
  });

  it("gives way to the bytes under lenient, with a warning", () => {
    for (const input of inputs) {
      const { events, warnings, error } = replay(input, { lenient: true });
      assertEquals([events, error], [["<a", "#é", "/a"], undefined]);
      assertEquals(warnings.map(({ code }) => code), [syntaxError(input).code]);
    }
  });
});

describe("the encoding option", () => {
  it("overrides the declaration", () => {
    assertEquals(textOf(bytes(declaring("UTF-8"), "<a>", [0xe6], "</a>"), { encoding: "windows-1251" }), "ж");
    assertEquals(textOf(utf8(`${declaring("UTF-16")}<a>é</a>`), { encoding: "utf-8" }), "é");
    assertEquals(textOf(utf8(`${declaring("x-runes")}<a>é</a>`), { encoding: "utf-8" }), "é");
  });

  it("still drops its own byte-order mark", () => {
    assertEquals(textOf(utf8(`${BOM}<a>é</a>`), { encoding: "UTF-8" }), "é");
    for (const order of ["le", "be"] as const) {
      assertEquals(textOf(utf16(`${BOM}<a>é</a>`, order), { encoding: "UTF-16" }), "é");
    }
  });

  it("reads UTF-16 that has neither mark nor declaration", () => {
    assertEquals(textOf(utf16("<a>é</a>", "be"), { encoding: "utf-16be" }), "é");
  });

  it("does nothing to a string", () => {
    assertEquals(pullTrace("<a>é</a>", { encoding: "shift_jis" }).events, ["<a", "#é", "/a"]);
  });

  it("is refused by name when it is unknown", () => {
    assertThrows(
      () => {
        throw pullTrace(utf8("<a/>"), { encoding: "x-runes" }).error;
      },
      Error,
      "x-runes",
    );
  });
});

describe("a Response's charset", () => {
  async function texts(body: Uint8Array<ArrayBuffer>, type: string, options = {}) {
    const traces = Object.values(ASYNC_READERS)
      .map((read) => read(new Response(body, { headers: { "content-type": type } }), options));
    return [...new Set((await Promise.all(traces)).map(({ events, error }) => error ?? events[1]))];
  }
  const cyrillic = bytes(declaring("ISO-8859-1"), "<a>", [0xe6], "</a>");

  it("comes before the declaration", async () => {
    assertEquals(await texts(cyrillic, "text/xml; charset=windows-1251"), ["#ж"]);
    assertEquals(await texts(cyrillic, 'application/xml;Charset="Windows-1251"; x=y'), ["#ж"]);
  });

  it("leaves the choice to the declaration when it is absent", async () => {
    assertEquals(await texts(cyrillic, "text/xml"), ["#æ"]);
  });

  it("comes after a byte-order mark and the option", async () => {
    assertEquals(await texts(utf8(`${BOM}<a>é</a>`), "text/xml; charset=windows-1251"), ["#é"]);
    assertEquals(await texts(cyrillic, "text/xml; charset=utf-8", { encoding: "windows-1251" }), ["#ж"]);
  });
});

describe("invalid bytes", () => {
  it("are an error that names the encoding and the mend, at their place", () => {
    const error = syntaxError(bytes("<a>\né caf", [0xe9], " </a>"));
    assertMatch(error.message, /utf-8/i);
    assertMatch(error.message, /encoding/);
    assertEquals([error.line, error.column, error.offset], [2, 6, 9]);
  });

  it("include overlong forms, surrogates, lone continuations and values past U+10FFFF", () => {
    const sequences = [
      [0xc0, 0xaf],
      [0xe0, 0x80, 0xaf],
      [0xed, 0xa0, 0x80],
      [0x80],
      [0xf4, 0x90, 0x80, 0x80],
      [0xff],
    ];
    for (const sequence of sequences) {
      assertEquals(syntaxError(bytes("<a>", sequence, "</a>")).offset, 3);
    }
  });

  it("are found wherever they stand", () => {
    const places = ["<a%/>", "<a b='%'/>", "<a><!--%--></a>", "<a><![CDATA[%]]></a>", "<?p %?><a/>", "<a/>%"];
    for (const place of places) {
      const [before, after] = place.split("%");
      assertMatch(syntaxError(bytes(before, [0xff], after)).message, /utf-8/i);
    }
  });

  it("are an error in other encodings too", () => {
    const error = syntaxError(bytes(declaring("Shift_JIS"), "<a>", [0x95, 0x5c, 0x81, 0x20], "</a>"));
    assertMatch(error.message, /shift_jis/i);
    assertEquals(error.offset, declaring("Shift_JIS").length + 4);
    syntaxError(utf16(`${BOM}<a>\ud800</a>`, "le"));
    syntaxError(utf16(`${BOM}<a>\udc00x</a>`, "be"));
  });

  it("are an error on every runtime, also where the platform's decoder makes something of them", () => {
    const inputs = {
      "windows-874": [0xdb],
      "windows-1253": [0xaa],
      "GBK": [0xff],
      "Big5": [0x80],
      "EUC-JP": [0x81],
      "EUC-KR": [0xc9, 0xa1],
      "US-ASCII": [0xe9],
    };
    for (const [label, sequence] of Object.entries(inputs)) {
      const { code, offset } = syntaxError(bytes(declaring(label), "<a>", sequence, "</a>"));
      assertEquals([code, offset], ["invalid_bytes", declaring(label).length + 3], label);
    }
  });

  it("never stand in for a character of Big5 that the runtime lacks", () => {
    const { events, error } = replay(bytes(declaring("Big5"), "<a>", [0x87, 0x40], "</a>"));
    if (error) assertStringIncludes(error.message, "extensions of Big5");
    else assertEquals(events[1], "#\u43f0");
  });

  it("are told apart from a U+FFFD that the document holds", () => {
    assertEquals(textOf("<a>\ufffd</a>"), "\ufffd");
    assertEquals(textOf(utf16(`${BOM}<a>\ufffd</a>`, "le")), "\ufffd");
    assertEquals(textOf(bytes(declaring("GB18030"), "<a>", [0x84, 0x31, 0xa4, 0x37], "</a>")), "\ufffd");
    assertEquals(syntaxError(bytes("<a>\ufffd", [0xff], "</a>")).offset, 4);
  });

  it("come after everything before them, and after an earlier fault", () => {
    assertEquals(replay(bytes("<a><b>1</b><c>", [0xff], "</c></a>")).events, ["<a", "<b", "#1", "/b", "<c"]);
    assertEquals(syntaxError(bytes("<a></b>", [0xff])).code, "mismatched_tag");
  });
});

describe("input that ends in mid-character", () => {
  it("is an error, even after a whole document", () => {
    for (const whole of ["<a/>", "<a>"]) {
      syntaxError(bytes(whole, [0xf0, 0x9f, 0x98]));
      syntaxError(bytes(utf16(BOM + whole, "le"), [0x20]));
      syntaxError(utf16(`${BOM}${whole}\ud83d`, "be"));
      syntaxError(bytes(declaring("GBK"), whole, [0xd6]));
      syntaxError(`${whole}\ud83d`);
    }
  });

  it("is an error under lenient too, when the document is cut short", () => {
    assert(replay(bytes("<a>", [0xe2, 0x82]), { lenient: true }).error);
  });
});
