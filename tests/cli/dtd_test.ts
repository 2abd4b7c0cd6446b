import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { output, withFiles, xylem } from "./support.ts";

const ARTICLE = `<!DOCTYPE a SYSTEM "a.dtd"><a><p>5&percnt;</p></a>`;
const SIGNS = `<!ENTITY percnt "&#37;">`;

describe("--dtd", () => {
  it("is named by the warning for an undeclared entity", async () => {
    assertStringIncludes((await xylem("select //p", ARTICLE)).stderr, "name a local copy with --dtd FILE");
  });

  it("is not advised to one who gave it, for an entity that holds markup", async () => {
    await withFiles([`<!ENTITY percnt "<b/>">`], async (dtd) => {
      assertStringIncludes((await xylem(["select", "//p", "--dtd", dtd], ARTICLE)).stderr, "that are plain text\n");
    });
  });

  it("gives the entities of a DTD and its modules, also to other threads", async () => {
    await withFiles([`<!ENTITY % s SYSTEM "1.xml">%s;`, SIGNS, ARTICLE], async (dtd, _, article) => {
      assertEquals(await output(["select", "//p", "--dtd", dtd], ARTICLE), "5%\n");
      assertEquals(await output(["select", "//p", "--dtd", dtd, "--jobs", "2", article, article]), "5%\n5%\n");
      assertStringIncludes(await output(["json", "--dtd", dtd], ARTICLE), `"5%"`);
      assertStringIncludes(await output(["format", "--dtd", dtd], ARTICLE), "5&percnt;");
      const edited = await output(["set", "//p[. = '5%']/@n", "1%", "--dtd", dtd], ARTICLE);
      assertEquals(edited, ARTICLE.replace("<p>", '<p n="1%">'));
    });
  });

  it("finds the DTD and its modules through --catalog", async () => {
    const catalog = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <system systemId="https://example.org/a.dtd" uri="1.xml"/><public publicId="-//A//Signs" uri="2.xml"/></catalog>`;
    const dtd = `<!ENTITY % s PUBLIC "-//A//Signs" "https://example.org/s.ent">%s;`;
    await withFiles([catalog, dtd, `<!ENTITY % t SYSTEM "3.xml">%t;`, SIGNS], async (catalog) => {
      const flags = ["--dtd", "https://example.org/a.dtd", "--catalog", catalog];
      assertEquals(await output(["select", "//p", ...flags], ARTICLE), "5%\n");
      assertEquals(await output(["check", ...flags], ARTICLE), "");
      assertStringIncludes((await xylem(["json", "--catalog", catalog], ARTICLE)).stderr, "without --dtd");
    });
  });

  it("may repeat, and the first declaration wins", async () => {
    await withFiles([SIGNS, `<!ENTITY percnt "x"><!ENTITY b "b">`], async (first, second) => {
      assertEquals(await output(["select", "/p", "--dtd", first, "--dtd", second], "<p>&percnt;&b;</p>"), "%b\n");
    });
  });

  it("refuses a DTD that is missing, broken or partly remote", async () => {
    await withFiles(["\n<!ENTITY>", `<!ENTITY % s SYSTEM "https://example.org/s.ent">%s;`], async (broken, remote) => {
      const causes = [[`${broken}.none`, "no such file"], [broken, "line 2"], [remote, "nothing is downloaded"]];
      for (const [dtd, cause] of causes) {
        const { status, stderr } = await xylem(["check", "--dtd", dtd], ARTICLE);
        assertEquals(status, 2);
        assertStringIncludes(stderr, cause);
      }
    });
  });
});
