import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { addAttributeEvent, addElement, emptyXmlEvents, xmlScanner } from "../../mod.ts";

const numbers = (count) => Array.from({ length: count }, (_, i) => i);
const document = (count, item) => `<r>${numbers(count).map(item).join("")}</r>`;

describe("a scan that has met the same names many times", () => {
  it("still tells hundreds of element and attribute names apart", () => {
    const seen = [];
    const events = emptyXmlEvents();
    addElement(events, "r/e70").text = (text) => seen.push(text);
    addAttributeEvent(events, "r/fixed", "a70", (value) => seen.push(value));
    const round = numbers(300).map((n) => `<e${n}>e${n}</e${n}><fixed a${n}="a${n}"/>`).join("");
    xmlScanner(document(5, () => round), events);
    assertEquals(seen, numbers(5).flatMap(() => ["e70", "a70"]));
  });

  it("sends each attribute to its own handler or to unknownAttribute, never both", () => {
    const seen = [];
    const events = emptyXmlEvents();
    addAttributeEvent(events, "r/e", "a", (value) => seen.push(value)).unknownAttribute = (name) => seen.push(name);
    xmlScanner(document(100, (n) => `<e a="${n}" b=""/>`), events);
    assertEquals(seen, numbers(100).flatMap((n) => [`${n}`, "b"]));
  });

  it("follows a prefix that is bound anew", () => {
    const seen = [];
    const events = emptyXmlEvents();
    addElement(events, "r/odd:e").text = (text) => seen.push(Number(text));
    const xml = document(200, (n) => `<p:e xmlns:p="urn:${n % 2}">${n}</p:e>`);
    xmlScanner(xml, events, { xpathNamespaces: { odd: "urn:1" } });
    assertEquals(seen, numbers(200).filter((n) => n % 2));
  });

  it("heeds an unknownElement that a handler sets and clears", () => {
    const seen = [];
    const events = emptyXmlEvents();
    const root = addElement(events, "r");
    addElement(root, "n").text = (n) => root.unknownElement = n === "150" ? { text: (t) => seen.push(t) } : undefined;
    xmlScanner(document(200, (n) => `<n>${n}</n><other>${n}</other>`), events);
    assertEquals(seen, ["150"]);
  });

  it("heeds paths that a handler adds", () => {
    const seen = [];
    const events = emptyXmlEvents();
    const item = addElement(events, "r/e");
    addAttributeEvent(item, null, "n", (n) => {
      if (n !== "198") return;
      addElement(item, "late").text = (text) => seen.push(text);
      addAttributeEvent(item, null, "late", (value) => seen.push(`@${value}`));
    });
    xmlScanner(document(200, (n) => `<e n="${n}" late="${n}"><late>${n}</late></e>`), events);
    assertEquals(seen, ["@198", "198", "@199", "199"]);
  });
});
