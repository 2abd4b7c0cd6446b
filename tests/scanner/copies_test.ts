import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { addAttributeEvent, addElement, emptyXmlEvents, xmlScanner } from "../../mod.ts";
import { forEachReached } from "../../src/paths/node.ts";
import { nodeOf } from "../../src/scanner/events.ts";

const XML = '<a id="1" k="2"><b>x</b><c>y</c></a>';

function logging(path: string, seen: string[], events = emptyXmlEvents()) {
  addElement(events, path).text = (text) => seen.push(text);
  return events;
}

describe("handlers that are copied", () => {
  it("keep their paths, by any kind of copy and from an object made by hand", () => {
    const copies = [
      (e) => ({ ...e }),
      (e) => ({ ...e, ...emptyXmlEvents() }),
      (e) => Object.assign(emptyXmlEvents(), e),
      Object.create,
      (e) => new Proxy(e, {}),
    ];
    for (const copy of copies) {
      for (const original of [emptyXmlEvents(), {}]) {
        const seen = [];
        xmlScanner(XML, copy(copy(logging("a/b", seen, original))));
        assertEquals(seen, ["x"]);
      }
    }
  });

  it("keep their attributes' handlers, and may have handlers of their own", () => {
    const seen = [];
    const element = addAttributeEvent(logging("b", seen), null, "id", (id) => seen.push(id));
    xmlScanner(XML, { unknownElement: { ...element, unknownAttribute: (name) => seen.push(name) } });
    assertEquals(seen, ["1", "k", "x"]);
  });

  it("may get paths that the original does not", () => {
    const seen = [];
    const original = logging("//b", seen);
    xmlScanner(XML, { ...logging("//c", seen, { ...original }) });
    xmlScanner(XML, original);
    assertEquals(seen, ["x", "y", "x"]);
  });

  it("add their paths to those of the handlers that they are assigned to", () => {
    const seen = [];
    const events = logging("a/c", seen);
    Object.assign(addElement(events, "a"), logging("b", seen));
    xmlScanner(XML, events);
    assertEquals(seen, ["x", "y"]);
  });

  it("may be assigned to a path of their own, to recurse", () => {
    const seen = [];
    const events = logging("b", seen);
    Object.assign(addElement(events, "a"), events);
    xmlScanner("<a><a><b>x</b></a></a>", events, { xpathNamespaces: {} });
    assertEquals(seen, ["x"]);
  });

  it("may be merged, and then have the paths of all", () => {
    const merges = [(a, b) => ({ ...a, ...b }), Object.assign, (a, b) => ({ ...{ ...a, ...b }, ...a, ...b })];
    for (const merge of merges) {
      for (const [first, second] of [["a/b", "a/c"], ["//b", "a/c"], ["a/c", "*/b"]]) {
        const seen = [];
        const [a, b] = [logging(first, seen), logging(second, seen)];
        xmlScanner("<a/>", a);
        const merged = merge(a, b);
        for (let scans = 0; scans < 40; scans++) xmlScanner(XML, merged);
        assertEquals(seen.join(""), "xy".repeat(40));
      }
    }
  });

  it("call both handlers where merged ones have the same path or attribute", () => {
    const seen = [];
    const part = (tag) => addAttributeEvent(logging("b", seen), null, "id", (id) => seen.push(tag + id));
    xmlScanner(XML, { unknownElement: { ...part("p"), ...part("q") } });
    assertEquals(seen, ["p1", "q1", "x", "x"]);
  });

  it("keep the paths that went through them before they were asked for", () => {
    const seen = [];
    const inner = addElement(logging("a/b", seen), "a");
    xmlScanner(XML, { unknownElement: { ...inner } });
    assertEquals(seen, ["x"]);
  });

  it("are refused if another copy of the library made their paths", () => {
    const foreign = { ...emptyXmlEvents(), [Symbol.for("xylem.paths")]: {} };
    assertThrows(() => xmlScanner(XML, foreign), TypeError, "another copy");
  });

  it("do not get back an attribute's handler that was replaced", () => {
    const seen = [];
    const original = addAttributeEvent(emptyXmlEvents(), null, "id", () => seen.push("old"));
    const changed = addAttributeEvent({ ...original }, null, "id", () => seen.push("new"));
    xmlScanner(XML, { unknownElement: { ...changed } });
    assertEquals(seen, ["new"]);
  });
});

describe("handlers made by hand", () => {
  it("are refused if they nest others where no scan looks", () => {
    const text = () => {};
    for (const children of [{ a: { text } }, new Map([["a", { children: { b: { text } } }]])]) {
      assertThrows(() => xmlScanner(XML, { children }), TypeError, "addElement");
    }
    assertThrows(
      () => xmlScanner(XML, { unknownElement: { attributes: { id: text } } }),
      TypeError,
      "addAttributeEvent",
    );
  });

  it("may keep data of their own under those names", () => {
    const element = {
      children: { b: { text: "old" } },
      attributes: {},
      unknownAttribute(name, value) {
        this.attributes[name] = value;
      },
    };
    xmlScanner(XML, { unknownElement: element });
    assertEquals(element.attributes, { id: "1", k: "2" });
  });
});

describe("handlers that are not copied", () => {
  it("have one step for each name in their paths, also after a scan", () => {
    const events = emptyXmlEvents();
    for (const name of ["a", "b", "c"]) addAttributeEvent(events, "r", name, () => {});
    addElement(events, "r/child");
    xmlScanner("<r/>", events);
    let steps = 0;
    forEachReached(nodeOf(events), (node) => steps += [...node.edges.values()].flat().length);
    assertEquals(steps, 5);
  });
});
