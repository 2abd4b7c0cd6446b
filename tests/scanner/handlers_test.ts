import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  addAttributeEvent,
  addElement,
  emptyXmlEvents,
  STOP,
  xmlScanner,
  xmlScannerAsync,
  XmlSyntaxError,
} from "../../mod.ts";
import { endless, everyStream, settle, watch } from "../support/inputs.ts";
import { scan } from "../support/scanning.ts";
import { recorder } from "../support/trace.ts";

const HARBOUR = `<harbour>
  <name>Westquay</name>
  <boats>
    <boat><berth>4</berth><name>Petrel</name><rig>sloop</rig></boat>
    <boat><berth>12</berth><name>Ærø &amp; Back</name></boat>
  </boats>
</harbour>`;

describe("the scanner", () => {
  it("gives the text at one path, and nothing from other paths", () => {
    assertEquals(
      scan(HARBOUR, (events, log) => addElement(events, "harbour/boats/boat/name").text = log),
      ["Petrel", "Ærø & Back"],
    );
  });

  it("builds records from handlers under one element", () => {
    const boats = scan(HARBOUR, (events, log) => {
      let current = {};
      const boat = addElement(events, "harbour/boats/boat");
      boat.tagopen = () => current = {};
      addElement(boat, "berth").text = (text) => current.berth = Number(text);
      addElement(boat, "name").text = (text) => current.name = text;
      addElement(boat, "rig").text = (text) => current.rig = text;
      boat.tagclose = () => log(current);
    });
    assertEquals(boats, [{ berth: 4, name: "Petrel", rig: "sloop" }, { berth: 12, name: "Ærø & Back" }]);
  });

  it("gives the same from a stream, and reuses one set of events", async () => {
    const names = [];
    const events = emptyXmlEvents();
    addElement(events, "//boat/name").text = (text) => names.push(text);
    for (const stream of everyStream(HARBOUR)) {
      assertEquals(await xmlScannerAsync(stream, events), undefined);
      assertEquals(names.splice(0), ["Petrel", "Ærø & Back"]);
    }
  });

  it("sees paths and handlers that were added between two scans", () => {
    const seen = [];
    const events = emptyXmlEvents();
    const b = addElement(events, "a/b");
    xmlScanner("<a><b>1</b><c d='2'/></a>", events);
    b.text = (text) => seen.push(text);
    addAttributeEvent(events, "a/c", "d", (value) => seen.push(value));
    xmlScanner("<a><b>1</b><c d='2'/></a>", events);
    assertEquals(seen, ["1", "2"]);
  });

  it("takes any object as handlers, and leaves no key on it", () => {
    const seen = [];
    const events = { unknownElement: Object.freeze({ tagopen: (name) => seen.push(name) }) };
    addElement(events.unknownElement, "b").text = (text) => seen.push(text);
    xmlScanner("<a><b>1</b></a>", events);
    assertEquals([seen, Reflect.ownKeys(events)], [["a", "1"], ["unknownElement"]]);
  });

  it("checks the parts that nobody selected", () => {
    for (
      const part of ["&nope;", "<c d='1' d='2'/>", "\u0001", "<c></d>", "<!-- -- -->", "<c d='&#0;'/>", "]]>"]
    ) {
      assertThrows(() => xmlScanner(`<a><b>${part}</b></a>`, emptyXmlEvents()), XmlSyntaxError);
    }
  });
});

describe("tagopen", () => {
  it("comes before the attribute handlers, which come in document order", () => {
    const calls = scan('<a z="1" y="2" x="3">t</a>', (events, log) => {
      const a = addAttributeEvent(events, "a", "x", log);
      addAttributeEvent(a, null, "z", log);
      a.tagopen =
        a.tagclose =
        a.text =
        a.unknownAttribute =
          log;
    });
    assertEquals(calls, ["a", "1", ["y", "2"], "3", "t", "a"]);
  });

  it("and tagclose both fire for an empty-element tag", () => {
    assertEquals(
      scan("<a/>", (events, log) => Object.assign(addElement(events, "a"), { tagopen: log, tagclose: log })),
      ["a", "a"],
    );
  });
});

describe("addAttributeEvent", () => {
  it("returns the element's events", () => {
    const events = emptyXmlEvents();
    const element = addAttributeEvent(events, "a/b", "c", () => {});
    assertStrictEquals(element, addElement(events, "a/b"));
    assertStrictEquals(addAttributeEvent(element, null, "d", () => {}), element);
  });

  it("gives decoded values and defaults, of that element alone", () => {
    const xml = '<!DOCTYPE a [<!ATTLIST b k CDATA "d">]><a k="0"><b k="&lt;"><c k="0"/></b><b/><b k=""/></a>';
    assertEquals(scan(xml, (events, log) => addAttributeEvent(events, "a/b", "k", log)), ["<", "d", ""]);
  });

  it("takes the names of Object.prototype's members like any other", () => {
    const xml = '<constructor toString="0" __proto__="1"><__proto__>2</__proto__><valueOf>0</valueOf></constructor>';
    const values = scan(xml, (events, log) => {
      addAttributeEvent(events, "constructor", "__proto__", log);
      addElement(events, "constructor/__proto__").text = log;
    });
    assertEquals(values, ["1", "2"]);
    assertEquals(Object.hasOwn(Object.prototype, "text"), false);
  });
});

describe("text", () => {
  const xml = "<a>1&amp;<![CDATA[2]]>3<!--c-->4<?p d?>5</a>";
  const handling = (...names: string[]) =>
    scan(xml, (events, log) => names.forEach((name) => addElement(events, "a")[name] = log));

  it("gets one call across references, CDATA, comments and instructions", () => {
    assertEquals(handling("text"), ["1&2345"]);
  });

  it("is split by whatever has a handler of its own", () => {
    assertEquals(handling("text", "cdata"), ["1&", "2", "345"]);
    assertEquals(handling("text", "comment"), ["1&23", "c", "45"]);
    assertEquals(handling("text", "processinginstruction"), ["1&234", ["p", "d"], "5"]);
  });

  it("is split only for the path that has that handler", () => {
    const calls = scan("<a>1<!--c-->2</a>", (events, log) => {
      addElement(events, "a").text = (text) => log(`joined ${text}`);
      Object.assign(addElement(events, "*"), { text: log, comment: log });
    });
    assertEquals(calls.toSorted(), ["1", "2", "c", "joined 12"]);
  });

  it("gets the element's own runs, white space included, and not its children's", () => {
    assertEquals(
      scan("<a> <b>no</b>1<b/>2</a>", (events, log) => addElement(events, "a").text = log),
      [" ", "1", "2"],
    );
  });

  it("gets no call for an empty element", () => {
    const empty = "<a><b/><b></b><b><![CDATA[]]></b><b><!--c--></b></a>";
    assertEquals(scan(empty, (events, log) => addElement(events, "a/b").text = log), []);
  });

  it("is delivered before a fault that follows it", () => {
    for (const broken of ["<a>1<!---->2</b>", "<a>1<![CDATA[2]]><b c>"]) {
      const seen = [];
      const events = emptyXmlEvents();
      addElement(events, "a").text = (text) => seen.push(text);
      assertThrows(() => xmlScanner(broken, events), XmlSyntaxError);
      assertEquals(seen, ["12"]);
    }
  });
});

describe("the document's own handlers", () => {
  it("get the declaration, the DOCTYPE and what stands outside the root", () => {
    const xml = '<?xml version="1.0" encoding="utf-8" standalone="no"?><!--1--><!DOCTYPE a PUBLIC "p" "s">' +
      "<a><!--inner--></a>\n<?p 2?>";
    const calls = scan(xml, (events, log) => {
      events.xmlDeclaration =
        events.docType =
        events.comment =
        events.processinginstruction =
        events.text =
          log;
    });
    assertEquals(calls, [["1.0", "utf-8", "no"], "1", ["a", "p", "s"], ["p", "2"]]);
  });

  it("get an empty string for what is not declared", () => {
    const calls = scan(
      '<?xml version="1.0"?><!DOCTYPE a><a/>',
      (events, log) => events.xmlDeclaration = events.docType = log,
    );
    assertEquals(calls, [["1.0", "", ""], ["a", "", ""]]);
  });

  it("get the text between the roots of a fragment", () => {
    assertEquals(
      scan("1<a>no</a>2<a/>3", (events, log) => events.text = log, { documentMode: "fragment" }),
      ["1", "2", "3"],
    );
  });
});

describe("unknownElement", () => {
  it("takes the children that no path names, and not their children", () => {
    const calls = scan("<a><b/><c><d/></c><e/></a>", (events, log) => {
      addElement(events, "a/b");
      addElement(events, "a").unknownElement = { tagopen: log };
    });
    assertEquals(calls, ["c", "e"]);
  });

  it("may be the node itself, to reach every depth", () => {
    const calls = scan("<a><b><c/></b></a>", (events, log) => {
      events.tagopen = log;
      events.unknownElement = events;
    });
    assertEquals(calls, ["a", "b", "c"]);
  });

  it("may have paths of its own", () => {
    const calls = scan("<any><b>1</b><c>no</c></any>", (events, log) => {
      events.unknownElement = emptyXmlEvents();
      addElement(events.unknownElement, "b").text = log;
    });
    assertEquals(calls, ["1"]);
  });
});

describe("STOP", () => {
  it("ends the scan at once from any handler, and hides later faults", () => {
    const all = ["<a", "@b=1", "@c=2", "#t", "[d", "!c", "?p d", "<e", "/e"];
    for (let count = 1; count <= all.length; count++) {
      const seen = [];
      const events = recorder({ push: (event) => seen.push(event) === count ? STOP : undefined });
      xmlScanner('<a b="1" c="2">t<![CDATA[d]]><!--c--><?p d?><e/></wrong>', events);
      assertEquals(seen, all.slice(0, count));
    }
  });

  it("works from the declaration, the DOCTYPE and a named attribute", () => {
    const xml = '<?xml version="1.0"?><!DOCTYPE a><a b=""></wrong>';
    const stop = () => STOP;
    const named = emptyXmlEvents();
    addAttributeEvent(named, "a", "b", stop);
    for (const events of [{ xmlDeclaration: stop }, { docType: stop }, named]) {
      assertEquals(xmlScanner(xml, events), undefined);
    }
  });

  it("works from text that a fault follows", () => {
    const events = emptyXmlEvents();
    addElement(events, "a").text = () => STOP;
    assertEquals(xmlScanner("<a>1</wrong>", events), undefined);
  });

  it("cancels the source", async () => {
    const events = emptyXmlEvents();
    addElement(events, "a/b").tagclose = () => STOP;
    const source = watch(endless("<a>", "<b/>"));
    await xmlScannerAsync(source.stream, events);
    assertEquals([source.taken, source.cancelled, source.stream.locked], [2, true, false]);
    const chunks = endless("<a>", "<b/>");
    xmlScanner(chunks, events);
    assert(chunks.next().done);
  });
});

describe("a handler", () => {
  it("that throws has its error passed through, and the source cancelled", async () => {
    const failure = new RangeError("not my kind of record");
    const events = emptyXmlEvents();
    let calls = 0;
    addElement(events, "a/b").text = () => {
      calls++;
      throw failure;
    };
    const source = watch(endless("<a>", "<b>1</b>"));
    assertStrictEquals(await assertRejects(() => xmlScannerAsync(source.stream, events)), failure);
    assertEquals([source.cancelled, source.stream.locked], [true, false]);
    assertStrictEquals(assertThrows(() => xmlScanner("<a><b>1</b></a>", events)), failure);
    assertEquals(calls, 2);
  });

  it("is never awaited, and no result but STOP means anything", async () => {
    const results = [new Promise(() => {}), Promise.resolve(STOP), false, Symbol("STOP"), null];
    const events = emptyXmlEvents();
    addElement(events, "a/b").tagopen = () => results.shift();
    await xmlScannerAsync(`<a>${"<b/>".repeat(5)}</a>`, events);
    assertEquals(results, []);
  });

  it("is called as soon as its part has arrived", async () => {
    const seen = [];
    const controller = new AbortController();
    const { stream } = watch(["<a><b c='", "1'>2</", "b>"], "stall");
    const scanning = assertRejects(() => xmlScannerAsync(stream, recorder(seen), { signal: controller.signal }));
    await settle();
    assertEquals(seen, ["<a", "<b", "@c=1", "#2", "/b"]);
    controller.abort();
    await scanning;
  });

  it("that aborts the signal fails the scan", () => {
    const controller = new AbortController();
    const events = emptyXmlEvents();
    addElement(events, "a").tagopen = () => controller.abort("enough");
    assertEquals(assertThrows(() => xmlScanner("<a><b/></a>", events, { signal: controller.signal })), "enough");
  });
});
