import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pathToFileURL } from "node:url";
import { restricted, root, schema, wsdl } from "../xsd/support.ts";
import { output, withFiles, xylem } from "./support.ts";

const TYPES = schema(restricted("T", "xs:int"), 'targetNamespace="t"');
const URL = "https://example.com/s/2.xml";
const importing = (location) =>
  schema(
    `<import namespace="t" ${location ? `schemaLocation="${location}"` : ""}/><element name="v" type="t:T"/>`,
    'xmlns:t="t"',
  );
const catalog = (entries) =>
  `<!DOCTYPE catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "catalog.dtd">
   <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

async function assertRefusal(args, cause) {
  const { status, stderr } = await xylem(["check", ...args], "<v/>");
  assertEquals(status, 2);
  assertMatch(stderr, cause);
}

describe("the files of a schema", () => {
  for (
    const [entries, location = URL] of [
      [`<system systemId="${URL}" uri="2.xml"/>`],
      [`<group xml:base="a/b/"><uri name="${URL}" uri="../../2.xml"/></group>`],
      ['<rewriteURI uriStartString="https://" rewritePrefix="no/"/><rewriteSystem systemIdStartString="https://example.com/s/" rewritePrefix="./"/>'],
      ['<uriSuffix uriSuffix="/2.xml" uri="2.xml"/>'],
      ['<nextCatalog catalog="1.xml"/><nextCatalog catalog="3.xml"/>'],
      ['<delegateURI uriStartString="https://example.com/" catalog="3.xml"/>'],
      ['<uri name="t" uri="2.xml"/>', ""],
      ['<public publicId="t" uri="2.xml"/>'],
    ]
  ) {
    it(`are found by the catalog entries ${entries}`, async () => {
      const next = catalog(`<system systemId="${URL}" uri="2.xml"/>`);
      await withFiles([importing(location), catalog(entries), TYPES, next], async (xsd, file) => {
        assertEquals(await output(["check", "--xsd", xsd, "--catalog", file], "<v>1</v>"), "");
      });
    });
  }

  it("are found by their namespace for each import of it, with no warning", async () => {
    const twice = importing(URL).replace(/<import[^>]*>/, "$&$&");
    await withFiles([twice, catalog('<uri name="t" uri="2.xml"/>'), TYPES], async (xsd, file) => {
      const { status, stderr } = await xylem(["check", "--xsd", xsd, "--catalog", file], "<v>1</v>");
      assertEquals([status, stderr], [0, ""]);
    });
  });

  it("may be named by a file: URL, or be a WSDL", async () => {
    await withFiles([TYPES], async (types) => {
      for (const start of ["file:/", "file:///", "file://localhost/"]) {
        await withFiles([
          wsdl(importing(pathToFileURL(types).href.replace("file:///", start)).replace(' xmlns:t="t"', "")),
        ], async (file) => {
          assertEquals(await output(["check", "--xsd", file], "<v>1</v>"), "");
        });
      }
    });
  });

  it("are refused with the cause and the way out", async () => {
    const dtd = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- A list -->\n<!ELEMENT v (#PCDATA)>';
    await withFiles([dtd, '<grammar xmlns="http://relaxng.org/ns/structure/1.0"/>', TYPES], async (dtd, rng, xsd) => {
      await assertRefusal(["--xsd", dtd], /it is a DTD.*convert it/);
      await assertRefusal(["--xsd", rng], /it is a RELAX NG schema/);
      await assertRefusal(["--xsd", xsd, "--catalog", xsd], /not the "catalog"/);
      await assertRefusal(["--xsd", xsd, "--catalog", `${xsd}.gone`], /--catalog .*no such file/);
      await assertRefusal(["--lenient-xsd"], /without --xsd/);
    });
  });

  it("may be ambiguous under --lenient-xsd, and --max-issues cuts the list", async () => {
    await withFiles([schema(root('<sequence><any minOccurs="0"/><any/></sequence>'))], async (xsd) => {
      await assertRefusal(["--xsd", xsd], /ambiguous.*; --lenient-xsd accepts this/);
      const { stdout, stderr } = await xylem(
        ["check", "--xsd", xsd, "--lenient-xsd", "--max-issues", "1"],
        "<r><a/><b/></r>",
      );
      assertMatch(stderr, /^xylem: warning: .*0\.xml:1:\d+: The content is ambiguous/);
      assertMatch(stdout, /^.*\n.*1 more issue\n$/);
    });
  });
});
