import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { addAttributeEvent, addElement, emptyXmlEvents, xmlScanner } from "../../mod.ts";
import { scan } from "../support/scanning.ts";

describe("*:name", () => {
  const xml =
    '<s:a xmlns:s="u" xmlns:id="v"><b id="1">x</b><s:b s:id="2">y</s:b><b xmlns="w">z</b><s:bb>!</s:bb></s:a>';

  it("matches an element whatever its prefix and namespace", () => {
    for (const options of [{}, { xpathNamespaces: { "": "w" } }]) {
      for (const path of ["*:a/*:b", "//*:b"]) {
        assertEquals(scan(xml, (events, log) => addElement(events, path).text = log, options), ["x", "y", "z"]);
      }
    }
  });

  it("matches an attribute, but no namespace declaration", () => {
    assertEquals(scan(xml, (events, log) => addAttributeEvent(events, "//*", "*:id", log)), ["1", "2"]);
  });

  it("fires beside the plain name, however long the scan", () => {
    const events = emptyXmlEvents();
    const counts = [0, 0];
    ["id", "*:id"].forEach((name, k) => addAttributeEvent(events, "a/b", name, () => counts[k]++));
    xmlScanner(`<a>${'<b id=""/>'.repeat(100)}</a>`, events);
    assertEquals(counts, [100, 100]);
  });

  it("needs one local name", () => {
    for (const path of ["*:", "*:*", "*:p:a", "*a"]) assertThrows(() => addElement(emptyXmlEvents(), path), TypeError);
  });
});
