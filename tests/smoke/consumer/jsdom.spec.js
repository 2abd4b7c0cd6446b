// Run by Jest in its jsdom environment, which has no TextDecoder, no TextEncoder and no streams.
const { exports: entries } = require("@xylem/xml/package.json");

const XML = '<?xml version="1.0" encoding="UTF-8"?><list><größe n="1">紫蘇 &amp; 🌱</größe></list>';

test("the environment is the bare one", () => {
  expect([typeof document, typeof TextDecoder, typeof TextEncoder]).toEqual(["object", "undefined", "undefined"]);
});

test.each(Object.keys(entries).filter((entry) => entry !== "./cli"))("%s loads", (entry) => {
  expect(Object.keys(require(`@xylem/xml${entry.slice(1)}`))).not.toEqual([]);
});

test("strings are read, short or long", async () => {
  const { parseXml, parseXmlAsync, xpath } = require("@xylem/xml");
  const { x } = require("@xylem/xml/converter");
  expect((await parseXmlAsync(XML)).root.text).toBe("紫蘇 & 🌱");
  expect(x.number("/list/größe/@n").parseSync(XML)).toBe(1);
  expect(require("@xylem/xml/objects").toObject(XML).list.größe["@n"]).toBe("1");
  expect(xpath(parseXml(`<l>${'<i k="é">text</i>'.repeat(50_000)}</l>`), "count(//i)")).toBe(50_000);
});

test("strings are edited and validated", () => {
  const { editXml } = require("@xylem/xml/edit");
  const { loadXsdSync } = require("@xylem/xml/xsd");
  const schema = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>';
  expect(editXml(XML).set("//@n", "é").toString()).toBe(XML.replace('n="1"', 'n="é"'));
  expect(loadXsdSync("n.xsd", () => schema).validateSync("<n>4</n>").valid).toBe(true);
});

test("strings are written", () => {
  const { WriterSync } = require("@xylem/xml/writer");
  for (const text of ["紫蘇 🌱", "plain ".repeat(1000), `${"a".repeat(200)}é`]) {
    expect(new WriterSync().writeElement("größe", {}, text).getXmlString())
      .toBe(`<größe>${text}</größe>`);
  }
});
