import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { output, withFiles, xylem } from "./support.ts";

const FEED = '<f xmlns="urn:f" xmlns:d="urn:d"><e d:k="1" xml:lang="en"><d:t/></e><t xmlns="urn:d" n="2"/></f>';

describe("xylem paths", () => {
  it("counts each path of an element or attribute, with children under their parent", async () => {
    assertEquals(
      await output("paths", '<a v="1"><b><c/></b><d/><b id="x"><e/><c/></b></a>'),
      "1\t/a\n1\t/a/@v\n2\t/a/b\n1\t/a/b/@id\n2\t/a/b/c\n1\t/a/b/e\n1\t/a/d\n",
    );
  });

  it("prints paths that select finds as often as it says, with and without --ns", async () => {
    for (const flags of [[], ["--ns", "=urn:f", "--ns", "x=urn:d"]]) {
      const lines = (await output(["paths", ...flags], FEED)).trimEnd().split("\n");
      assertEquals(lines.length, 7);
      for (const [count, path] of lines.map((line) => line.split("\t"))) {
        assertEquals(await output(["select", `count(${path})`, ...flags], FEED), `${count}\n`, path);
      }
    }
  });

  it("shows the URI of a namespace that --ns does not name", async () => {
    assertEquals(await output("paths --ns x=urn:d --limit 2", FEED), "1\t/{urn:f}f\n1\t/{urn:f}f/{urn:f}e\n");
  });

  it("adds up several files", async () => {
    await withFiles(["<a><b/></a>", "<a><b/><b/></a>", "<__proto__/>"], async (...files) => {
      assertEquals(await output(["paths", ...files]), "2\t/a\n3\t/a/b\n1\t/__proto__\n");
    });
  });

  it("prints what it counted before a fault", async () => {
    const { status, stdout } = await xylem("paths", "<a><b/><b/><c");
    assertEquals([status, stdout], [1, "1\t/a\n2\t/a/b\n"]);
  });
});
