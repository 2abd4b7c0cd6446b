import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { addAttributeEvent, addElement, emptyXmlEvents, xmlScanner, XmlSyntaxError } from "../../mod.ts";
import { scan } from "../support/scanning.ts";

/** The `n` of each element that the path matches. */
function matches(xml: string, path: string, options?) {
  return scan(xml, (events, log) => addAttributeEvent(events, path, "n", log), options).join("");
}

describe("a path", () => {
  const xml = '<a n="1"><b n="2"><a n="3"><b n="4"/></a></b><c n="5"><b n="6"/></c></a>';

  it("starts at the root, with or without a leading slash", () => {
    assertEquals(["a/b", "/a/b", "b", "a/a"].map((path) => matches(xml, path)), ["2", "2", "", ""]);
  });

  it("takes * for any one element", () => {
    assertEquals(["*", "a/*", "*/*/b"].map((path) => matches(xml, path)), ["1", "25", "6"]);
  });

  it("takes // for any depth", () => {
    assertEquals(
      ["//a", "//b", "a//a", "//c//*", "//*"].map((path) => matches(xml, path)),
      ["13", "246", "3", "6", "123456"],
    );
  });

  it("fires once for an element that it reaches in several ways", () => {
    assertEquals(matches(xml, "//a//b"), "246");
  });

  it("may go on from another path's events", () => {
    assertEquals(scan(xml, (events, log) => addAttributeEvent(addElement(events, "a/b"), "//b", "n", log)), ["4"]);
  });

  it("gives the same events each time it is added", () => {
    const events = emptyXmlEvents();
    assertStrictEquals(addElement(events, "a/b"), addElement(addElement(events, "a"), "b"));
    assertStrictEquals(
      addElement(events, "//a/*"),
      addElement(events, "//a/*"),
    );
  });

  it("fires beside every other path that matches", () => {
    const calls = scan("<a><b>t</b></a>", (events, log) => {
      for (const path of ["a/b", "a/*", "//b", "a/c"]) {
        addElement(events, path).text = (text) => log(`${path} ${text}`);
      }
    });
    assertEquals(calls.toSorted(), ["//b t", "a/* t", "a/b t"]);
  });

  it("keeps the text of nested matches apart", () => {
    assertEquals(scan("<a>1<a>2</a>3</a>", (events, log) => addElement(events, "//a").text = log), ["1", "2", "3"]);
  });

  it("that could never match is refused, with its text", () => {
    for (const path of ["a/b[1]", "a/@b", "a///b", "a b", "a/..", "a//"]) {
      assertThrows(() => addElement(emptyXmlEvents(), path), Error, path);
    }
  });

  it("still matches after a great many distinct names", () => {
    const others = Array.from({ length: 10_000 }, (_, i) => `<e${i} a${i}=""/>`)
      .join("");
    const seen = [];
    const events = emptyXmlEvents();
    addAttributeEvent(events, "r/late", "key", (value) => seen.push(value));
    xmlScanner(`<r>${others}<other key="0"/><late other="0" key="1"/><later key="0"/></r>`, events);
    assertEquals(seen, ["1"]);
  });

  it("matches what a regular expression over the element's ancestry matches", () => {
    const name = fc.constantFrom("a", "b", "c");
    const { tree } = fc.letrec((tie) => ({
      tree: fc.tuple(name, fc.oneof({ maxDepth: 5 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 3 }))),
    }));
    const step = fc.tuple(fc.constantFrom("/", "//"), fc.constantFrom("a", "b", "*")).map((parts) => parts.join(""));
    const path = fc.array(step, { minLength: 1, maxLength: 4 }).map((steps) => steps.join(""));
    const property = fc.property(
      tree,
      fc.uniqueArray(path, { maxLength: 5 }),
      (root, paths) => {
        const ancestries = [];
        const write = ([name, children], above: string) => {
          const at = ancestries.push(`${above}/${name}`) - 1;
          return `<${name} at="${ancestries[at]}">${
            children.map((child) => write(child, ancestries[at])).join("")
          }</${name}>`;
        };
        const events = emptyXmlEvents();
        const seen = paths.map(() => []);
        paths.forEach((path, i) => addAttributeEvent(events, path, "at", (at) => seen[i].push(at)));
        xmlScanner(write(root, ""), events);
        const patterns = paths.map((path) => new RegExp(`^${path.replaceAll("*", ".").replaceAll("//", "(/.)*/")}$`));
        assertEquals(seen, patterns.map((pattern) => ancestries.filter((ancestry) => pattern.test(ancestry))));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("names in a path", () => {
  const xml = '<r xmlns="urn:d" xmlns:x="urn:1" xmlns:y="urn:1">' +
    '<x:c n="1"/><y:c n="2"/><x:c xmlns:x="urn:2" n="3"/><c n="4"/><c xmlns="urn:1" n="5"/><c xmlns="" n="6"/></r>';

  it("match as written, whatever their namespace", () => {
    assertEquals(["r/x:c", "r/y:c", "r/c"].map((path) => matches(xml, path)), ["13", "2", "456"]);
  });

  it("need no declaration in the document", () => {
    assertEquals(matches('<r><x:c n="1" y:m=""/></r>', "r/x:c"), "1");
  });

  it("match by URI with xpathNamespaces", () => {
    assertEquals(matches(xml, "*/one:c", { xpathNamespaces: { one: "urn:1" } }), "125");
    assertEquals(matches(xml, "*/x:c", { xpathNamespaces: { x: "urn:2" } }), "3");
  });

  it("are in no namespace without a prefix, unless the empty key names one", () => {
    assertEquals(matches(xml, "//c", { xpathNamespaces: {} }), "6");
    assertEquals(matches(xml, "r/c", { xpathNamespaces: { "": "urn:d" } }), "4");
  });

  it("of attributes match by URI too, and never take the default", () => {
    const values = scan(
      '<a xmlns="urn:1" xmlns:p="urn:1" p:k="1" k="2" xml:lang="3"/>',
      (events, log) => {
        for (const name of ["q:k", "k", "xml:lang"]) {
          addAttributeEvent(events, "a", name, (value) => log(name, value));
        }
      },
      { xpathNamespaces: { "": "urn:1", q: "urn:1" } },
    );
    assertEquals(values, [["q:k", "1"], ["k", "2"], ["xml:lang", "3"]]);
  });

  it("fire under each prefix that stands for the URI", () => {
    const calls = scan('<a xmlns="urn:1"/>', (events, log) => {
      for (const path of ["p:a", "q:a"]) addElement(events, path).tagopen = log;
    }, { xpathNamespaces: { p: "urn:1", q: "urn:1" } });
    assertEquals(calls, ["a", "a"]);
  });

  it("must be declared in the document with xpathNamespaces", () => {
    assertThrows(() => matches("<r><x:c/></r>", "r", { xpathNamespaces: { x: "urn:1" } }), XmlSyntaxError);
  });

  it("must have their prefix in xpathNamespaces, which is named if not", () => {
    for (const prefix of ["missing", "constructor"]) {
      assertThrows(() => matches("<r/>", `r/${prefix}:c`, { xpathNamespaces: { x: "urn:1" } }), Error, prefix);
    }
  });
});
