import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as xml from "../../mod.ts";
import { x } from "../../converter.ts";
import { editXml } from "../../src/edit/mod.ts";
import { streamObjectsSync, toObject } from "../../src/objects/mod.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { xylem } from "../cli/support.ts";

const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>`;
const READERS: Record<string, (input: string, options: xml.XmlReadOptions) => unknown> = {
  "the scanner": (input, options) => xml.xmlScanner(input, xml.emptyXmlEvents(), options),
  "the scanner, a character at a time": (input, options) => xml.xmlScanner([...input], xml.emptyXmlEvents(), options),
  "the pull parser": (input, options) => {
    for (const event of new xml.StaxXmlParserSync(input, options)) if (event.type === "ERROR") throw event.error;
  },
  "the tree": (input, options) => xml.parseXmlAsync(new Response(input), options),
  "toObject": toObject,
  "streamObjects": (input, options) => [...streamObjectsSync(input, "/a", options)],
  "the editor": editXml,
  "the converter": (input, options) => {
    const result = x.document("a", x.object({})).safeParseSync(input, options);
    if (!result.success) throw result.error.cause;
  },
  "the validator": (input, options) => {
    const [issue] = loadXsdSync("a.xsd", () => schema).validateSync(input, options).issues;
    if (issue) throw Object.assign(new Error(), issue);
  },
};

describe("allowDoctype: false", () => {
  // Acting on any of the subsets would give a warning or another error.
  const doctypes = ["", ' SYSTEM "a.dtd"', " [%p;]", " [broken]", ' [<!ENTITY % p "&#37;p;">%p;]'];

  for (const [name, read] of Object.entries(READERS)) {
    it(`makes ${name} refuse a DOCTYPE before reading it`, async () => {
      const warnings: unknown[] = [];
      for (const lenient of [false, true]) {
        const options = { allowDoctype: false, lenient, onWarning: (warning: unknown) => warnings.push(warning) };
        await read("<!-- <!DOCTYPE a> --><a/>", options);
        for (const rest of doctypes) {
          const error = await assertRejects(async () => await read(`\n<!DOCTYPE a${rest}><a/>`, options));
          const { code, line, column } = error as xml.XmlSyntaxError;
          assertEquals([code, line, column], ["forbidden_doctype", 2, 1]);
        }
      }
      assertEquals(warnings, []);
    });
  }

  it("is not turned off by a slip in its name or value", async () => {
    for (const read of [xml.parseXmlAsync, toObject, editXml]) {
      for (const options of [{ allowDocType: false }, { allowDoctype: "false" }]) {
        await assertRejects(async () => await read("<!DOCTYPE a><a/>", options), TypeError, "allowDoctype");
      }
    }
  });

  it("holds for each document of a sequence, and for a DOCTYPE after the root", async () => {
    for (const options of [{ documentMode: "sequence" }, { documentMode: "fragment" }, { lenient: true }] as const) {
      const reading = xml.parseXmlAsync("<a/><!DOCTYPE a><a/>", { ...options, allowDoctype: false });
      assertEquals((await assertRejects(() => reading) as xml.XmlSyntaxError).code, "forbidden_doctype");
    }
  });

  it("is --no-doctype in every subcommand", async () => {
    for (const command of ["check", "select /a", "json", "paths", "infer", "format", "set /a 1", "remove /a/b"]) {
      const { status, stdout, stderr } = await xylem(`${command} --no-doctype`, "<!DOCTYPE a><a><b/></a>");
      assertEquals(status, 1);
      assertStringIncludes(stdout + stderr, ":1:1: A DOCTYPE is not allowed");
    }
  });
});
