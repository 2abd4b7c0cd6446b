import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { root, schema } from "../xsd/support.ts";
import { output, withFiles, xylem } from "./support.ts";

const NUMBERS = schema(root('<sequence><element name="n" type="xs:int" maxOccurs="unbounded"/></sequence>'));

describe("xylem check --xsd", () => {
  it("prints each issue of each file, and nothing for a valid one", async () => {
    await withFiles(
      [NUMBERS, "<r>\n<n>x</n><m/></r>", "<r><n>1</n></r>", "<r>&</r>"],
      async (xsd, bad, good, broken) => {
        assertEquals(await output(["check", "--xsd", xsd, good]), "");
        const { status, stdout, stderr } = await xylem(["check", "--xsd", xsd, "--jobs", "2", bad, good, broken]);
        assertEquals([status, stderr], [1, ""]);
        assertMatch(
          stdout,
          /^.*1\.xml:2:1: Expected a whole number.*\n.*1\.xml:2:9: .*"m".*\n.*3\.xml:1:4: .*--lenient.*\n$/,
        );
      },
    );
  });

  it("counts the issues that it leaves out", async () => {
    await withFiles([NUMBERS], async (xsd) => {
      const lines = (await xylem(["check", "--xsd", xsd], `<r>${"<n/>".repeat(103)}</r>`)).stdout.trimEnd().split("\n");
      assertEquals([lines.length, lines[100]], [101, "(stdin): 3 more issues"]);
    });
  });

  it("reads a URL only through --map, and what that includes from beside its copy", async () => {
    const url = "https://example.com/schemas/types.xsd?v=1";
    const main = schema(`<include schemaLocation="${url}"/><element name="v" type="T"/>`);
    const types = schema('<simpleType name="T"><restriction base="xs:int"/></simpleType>');
    await withFiles([main, schema('<include schemaLocation="2.xml"/>'), types], async (xsd, copy) => {
      assertEquals(await output(["check", "--xsd", xsd, "--map", `${url}=${copy}`], "<v>1</v>"), "");
      const { status, stderr } = await xylem(["check", "--xsd", xsd], "<v>1</v>");
      assertEquals(status, 2);
      assertMatch(stderr, /0\.xml:1:\d+: The type "T" is not defined.*--map https:.*=FILE/);
    });
  });

  it("refuses a command line that cannot work", async () => {
    const including = schema('<include schemaLocation="urn:a"/>');
    await withFiles([including], async (xsd) => {
      for (
        const [args, cause] of [
          [["--xsd", `${xsd}.gone`], /--xsd .*: no such file/],
          [["--xsd", "https://example.com/a.xsd"], /nothing is downloaded/],
          [["--xsd", xsd, "--map", "urn:a"], /URL=FILE/],
          [["--xsd", xsd, "--map", `urn:a=${xsd}.gone`], /--map .*: no such file/],
          [["--map", "a=b"], /without --xsd/],
        ] as const
      ) {
        const { status, stderr } = await xylem(["check", ...args], "<a/>");
        assertEquals(status, 2);
        assertMatch(stderr, cause);
      }
    });
  });

  it("warns of a schema that it could not read, and of a --map that nothing uses", async () => {
    const imports =
      '<import namespace="o" schemaLocation="https://example.com/o.xsd"/><include schemaLocation="gone.xsd"/>' +
      '<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>';
    await withFiles([schema(imports + root('<sequence><any processContents="lax"/></sequence>'))], async (xsd) => {
      const { status, stderr } = await xylem(
        ["check", "--xsd", xsd, "--map", "http://example.com/o.xsd=o"],
        "<r><n/></r>",
      );
      assertEquals(status, 0);
      assertMatch(
        stderr,
        /^.*o\.xsd" was not read.*--map https:.*\n.*gone\.xsd" was not read.*\n.*--map http:.* not used.*\n$/,
      );
    });
  });
});
