import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { addElement, createXmlScanner, emptyXmlEvents, STOP, XmlSyntaxError } from "../../mod.ts";
import { bytes, utf8 } from "../support/inputs.ts";
import { recorder } from "../support/trace.ts";

describe("createXmlScanner", () => {
  it("calls each handler in the write that completes its token", () => {
    const pieces = {
      '<?xml version="1.0"?>': [],
      "<stream>": ["<stream"],
      '<message to="somebody > far away">': ["<message", "@to=somebody > far away"],
      "a greeting of some length, é</message>": ["#a greeting of some length, é", "/message"],
      "<![CDATA[some ]] more of it]]>": ["[some ]] more of it"],
      "<!-- a long enough remark -->": ["! a long enough remark "],
      "<?target and all of its data?>": ["?target and all of its data"],
      "<a/>": ["<a", "/a"],
    };
    for (
      const split of [(piece) => [piece], (piece) => [...piece], (piece) => [...utf8(piece)].map((b) => bytes([b]))]
    ) {
      const seen = [];
      const scanner = createXmlScanner(recorder(seen));
      for (const [piece, events] of Object.entries(pieces)) {
        for (const chunk of split(piece)) assertEquals(scanner.write(chunk), true);
        assertEquals(seen.splice(0), events);
      }
    }
  });

  it("calls them for a first chunk of three bytes", () => {
    const seen = [];
    createXmlScanner(recorder(seen)).write(utf8("<a>"));
    assertEquals(seen, ["<a"]);
  });

  it("lets the chunk be reused after write", () => {
    const input = bytes('<?xml version="1.0" encoding="utf8"?><a>', "é中".repeat(9), "</a>");
    for (let size = 1; size < 50; size++) {
      const seen = [];
      const { write, end } = createXmlScanner(recorder(seen));
      const buffer = new Uint8Array(size);
      for (let at = 0; at < input.length; at += size, buffer.fill(0)) {
        buffer.set(input.subarray(at, at + size));
        write(buffer.subarray(0, input.length - at));
      }
      end();
      assertEquals(seen, ["<a", `#${"é中".repeat(9)}`, "/a"]);
    }
  });

  it("gives false from STOP on, and checks no more", () => {
    const seen = [];
    const events = emptyXmlEvents();
    addElement(events, "a/b").text = (text) => seen.push(text) && STOP;
    const scanner = createXmlScanner(events);
    assertEquals(["<a>", "<b>1</b><b>2</b></c>", "<b>3</b>"].map(scanner.write), [true, false, false]);
    scanner.end();
    assertEquals(seen, ["1"]);
  });

  it("throws a fault from write, after all that precedes it, and again ever after", () => {
    const seen = [];
    const scanner = createXmlScanner(recorder(seen));
    const error = assertThrows(() => scanner.write("<a>1</b>"), XmlSyntaxError);
    assertEquals(seen, ["<a", "#1"]);
    assertStrictEquals(assertThrows(() => scanner.write("</a>")), error);
    assertStrictEquals(assertThrows(() => scanner.end()), error);
  });

  it("throws from end for input that is empty or cut short", () => {
    for (const [xml, code] of [["", "empty_input"], ["<a>", "unexpected_end"]]) {
      const scanner = createXmlScanner(emptyXmlEvents(), { lenient: true });
      scanner.write(xml);
      assertEquals(assertThrows(scanner.end, XmlSyntaxError).code, code);
    }
  });

  it("lets a handler's error and a signal's reason through", () => {
    const reason = new Error("mine");
    const tagopen = () => {
      throw reason;
    };
    const scanner = createXmlScanner({ unknownElement: { tagopen } });
    assertStrictEquals(assertThrows(() => scanner.write("<a/>")), reason);
    assertStrictEquals(assertThrows(scanner.end), reason);
    assertStrictEquals(
      assertThrows(() => createXmlScanner({}, { signal: AbortSignal.abort(reason) }).write("<a>")),
      reason,
    );
  });

  it("refuses a write after the end, from a handler, or of something that is no chunk", () => {
    const ended = createXmlScanner({});
    ended.write("<a/>");
    ended.end();
    ended.end();
    assertThrows(() => ended.write("<a/>"), TypeError, "after end()");
    const nested = createXmlScanner({ unknownElement: { tagopen: () => nested.write("<b/>") } });
    assertThrows(() => nested.write("<a>"), TypeError, "its own handlers");
    assertThrows(() => createXmlScanner({}).write(7), TypeError, "Number");
  });

  it("takes turns with other scanners on large input", () => {
    const logs = [[], []];
    const scanners = logs.map((log) => createXmlScanner(recorder(log), { documentMode: "sequence" }));
    for (let round = 0; round < 20; round++) {
      scanners.forEach((scanner, k) =>
        scanner.write(utf8(`${round ? "b></a>" : ""}<a>${`<b>${k}</b>`.repeat(500)}<b>${k}</`))
      );
    }
    logs.forEach((log, k) => assertEquals(log.filter((event) => event[0] === "#"), Array(20 * 501 - 1).fill(`#${k}`)));
  });
});
