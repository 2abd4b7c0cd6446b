// Text from the input must not steer a terminal or forge a line of a log.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { renameSync } from "node:fs";
import { x } from "../../converter.ts";
import { parseXml, WriterSync } from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { fromObject, streamObjectsSync } from "../../src/objects/mod.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { withFiles, xylem } from "../cli/support.ts";

const RAW = "z\x1b[2J\x07\x9b\nFORGED";
const URI = "z&#x9b;&#10;FORGED";
const XSD = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>';

function assertEscaped(text) {
  assert(text.includes("FORGED"), `The text is not shown: ${text}`);
  assert(!/\nFORGED|(?!\n|\t)\p{Cc}/u.test(text), JSON.stringify(text));
}

const warningOf = (read) =>
  read((warning) => {
    throw warning;
  });

const CALLS = {
  "a key of fromObject": () => fromObject({ a: { [RAW]: 1 } }),
  "an attribute's key": () => fromObject({ a: { [`@${RAW}`]: {} } }),
  "a key with a bad value": () => fromObject({ a: { [RAW]: Symbol() } }),
  "a name to write": () => new WriterSync().writeElement("a", { [RAW]: null }),
  "a namespace to write": () =>
    new WriterSync().writeStartElement("a", { uri: "\x9b\nFORGED", attributes: { xmlns: "" } }),
  "a namespace in a syntax error": () => parseXml(`<a xmlns:p="${URI}" xmlns:q="${URI}" p:k="" q:k=""/>`),
  "a namespace in the validator": () => {
    throw loadXsdSync("a.xsd", () => XSD).validateSync(`<a xmlns="${URI}"/>`).issues[0];
  },
  "a namespace in a schema": () => loadXsdSync("a.xsd", () => XSD.replace('type="int"', `xmlns:p="${URI}" type="p:t"`)),
  "a namespace of the root": () =>
    x.document("a", x.string("."), { namespaces: { "": "u" } }).parseSync(`<a xmlns="${URI}"/>`),
  "a key of a record": () => x.record("@k", x.number("."), "/a/b").parseSync(`<a><b k="${URI}">x</b></a>`),
  "a near miss of a stream": () =>
    warningOf((
      onWarning,
    ) => [...streamObjectsSync(`<a xmlns="${URI}"/>`, "/p:a", { namespaces: { p: "u" }, onWarning })]),
  "a near miss of an edit": () => editXml(`<a xmlns="${URI}"/>`, { namespaces: { p: "u" } }).remove("/p:a/p:b"),
};

describe("control characters", () => {
  for (const [name, call] of Object.entries(CALLS)) {
    it(`are escaped in ${name}`, () => {
      let message = "";
      try {
        call();
      } catch (error) {
        message = error.message;
      }
      assertEscaped(message);
    });
  }

  it("forge no row of paths", async () => {
    const { stdout } = await xylem("paths --ns p=u", `<a xmlns="${URI}&#9;"/>`);
    assertEquals(stdout, "1\t/{z\\u{9b}\\u{a}FORGED\\u{9}}a\n");
  });

  it("are escaped in a file's name and a JSON key", () =>
    withFiles(["<a><b>&</b></a>", XSD], async (file, xsd) => {
      renameSync(file, file + RAW);
      for (const words of [["check"], ["json"], ["format", "--check", "--lenient"], ["check", "--xsd", xsd]]) {
        const { stdout, stderr } = await xylem([...words, file + RAW]);
        assertEscaped(stdout + stderr);
      }
      assertEscaped((await xylem("from-json", JSON.stringify({ a: { [RAW]: 1 } }))).stderr);
    }));
});
