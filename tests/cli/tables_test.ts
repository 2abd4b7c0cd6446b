import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { localPort } from "../../src/cli/parallel/pool.ts";
import { longFeed, output, withFiles, xylem } from "./support.ts";

const SHOP = `<shop name="S" xmlns:m="urn:m">
  <i id="1"><n>A</n><m:price cur="EUR">2</m:price><tag>x</tag><tag>y</tag><none/></i>
  <i id="2"><n>B <b>b</b>!</n><tag>z</tag><none>
  </none></i>
  <i id="3" new=""><n/></i>
</shop>`;
const SMALL_SHARES = { stretch: 200, sample: 2000, portFor: localPort };
const list = (count, item) => `<r>${Array.from({ length: count }, (_, index) => item(index)).join("\n")}</r>`;

describe("variables", () => {
  it("are given by --var, as text that is never read as XPath", async () => {
    const select = (xpath, ...more) => output(["select", xpath, ...more], SHOP);
    assertEquals(await select("//i[@id > $least]/@id", "--var", "least=1"), "2\n3\n");
    assertEquals(await select("concat($a, $b)", "--var", `a='"]=`, "--var", "b="), `'"]=\n`);
    assertEquals(await select("//i[lower-case(n) = $n]/@id", "--var", "n=a"), "1\n");
    assertEquals(await select("count(//i[10 > $n])", "--var", "n=9", "--xpath", "2"), "3\n");
    assertEquals(await select("for $n in 7 return $n", "--var", "n=a"), "7\n");
    for (const bad of ["n", "=1", "file=a", "a b=1"]) {
      assertEquals((await xylem(["select", "/*", "--var", bad], SHOP)).status, 2, bad);
    }
  });

  it("are a position only through number(), since any text is true", async () => {
    const bare = await xylem(["select", "//i[ $n ]/@id", "--var", "n=2"], SHOP);
    assertEquals([bare.status, bare.stdout], [2, ""]);
    assertEquals(await output(["select", "//i[number($n)]/@id", "--var", "n=2"], SHOP), "2\n");
    assertEquals(await output(["select", "concat('[$n]', $n)", "--var", "n=2"], SHOP), "[$n]2\n");
  });

  it("have the input's name as $file, also with --jobs", () =>
    withFiles([0, 1].map(() => list(40, (id) => `<i id="${id}"/>`)), async (a, b) => {
      const args = ["select", "//i", "-f", "in=$file", "-f", "id=@id", "--csv", a, b];
      const rows = [a, b].flatMap((file) => Array.from({ length: 40 }, (_, id) => `${file},${id}\n`));
      assertEquals(await output(args), `in,id\n${rows.join("")}`);
      assertEquals(await output([...args, "--jobs", "2"], "", false, SMALL_SHARES), `in,id\n${rows.join("")}`);
      const each = ["json", "--each", "//i[@id = 7][$file = $f]", "--var", `f=${b}`, a, b];
      assertEquals(await output(each), '{"@id":"7"}\n');
      assertEquals(await output("select upper-case($file)", SHOP), "(STDIN)\n");
    }));
});

describe("tables", () => {
  const CELLS = '<r><i a="=1+1" b="x,y"/><i a="-2" b="p&#9;&quot;q"/><i a="@z" b=""/></r>';

  it("have tabs with --tsv, and cells as read with --verbatim", async () => {
    const table = await output("select //i -f a=@a -f b=@b --tsv --verbatim", CELLS);
    assertEquals(table, 'a\tb\n=1+1\tx,y\n-2\t"p\t""q"\n@z\t\n');
    assertEquals((await xylem("select //i --verbatim", CELLS)).status, 2);
  });

  it("say once that cells were guarded, also with --jobs", () =>
    withFiles([list(90, (id) => `<i a="${id % 30 === 29 ? "=x" : id}"/>`)], async (file) => {
      for (const jobs of ["1", "2"]) {
        const args = ["select", "//i", "-f", "a=@a", "--csv", file, "--jobs", jobs];
        const { status, stdout, stderr } = await xylem(args, "", false, SMALL_SHARES);
        assertEquals([status, stdout.split("'=x").length], [0, 4]);
        assertMatch(stderr, /^[^\n]*formula; --verbatim[^\n]*\n$/);
      }
    }));
});

describe("select --all-fields", () => {
  const TABLE =
    '@id,n,m:price,m:price/@cur,tag,n/b,@new\n1,A,2,EUR,"[""x"",""y""]",,\n2,B b!,,,"[""z""]",b,\n3,,,,[],,\n';

  it("has a column for each attribute and each element with text, on every route", () =>
    withFiles([SHOP], async (file) => {
      for (const xpath of ["//i", "//i[n]", "//n/.."]) {
        assertEquals(await output(["select", xpath, "--all-fields", "--csv", file]), TABLE);
        assertEquals(await output(["select", xpath, "--all-fields", "--csv"], SHOP), TABLE);
      }
    }));

  it("goes with -f, --ns, --limit and JSON", async () => {
    const first = await output("select //i -f n=../@name --all-fields --limit 1 --ns p=urn:m", SHOP);
    assertEquals(first, '{"n":"S","@id":"1","./n":"A","p:price":"2","p:price/@cur":"EUR","tag":["x","y"]}\n');
    assertEquals(await output("select //m:price --all-fields", SHOP), '{".":"2","@cur":"EUR"}\n');
    assertEquals(await output("select //none --all-fields", SHOP), "{}\n{}\n");
    assertEquals((await xylem("select count(//i) --all-fields", SHOP)).status, 2);
  });

  it("finds a late column in files, and fails on one in a pipe", async () => {
    for (const [late, cause] of [["<b>2</b>", '"b" turns up'], ["<a>2</a>", '"a" repeats']]) {
      const xml = list(1500, (index) => `<i><a>1</a>${index === 1200 ? late : ""}</i>`);
      const piped = await xylem("select //i --all-fields --csv", xml);
      assertEquals([piped.status, piped.stdout], [1, `a\n${"1\n".repeat(1200)}`]);
      assertStringIncludes(piped.stderr, cause);
      await withFiles(["<i><c>0</c></i>", xml], async (...files) => {
        const lines = (await output(["select", "//i", "--all-fields", "--jobs", "2", ...files])).split("\n");
        assertEquals(
          JSON.parse(lines[1201]),
          late === "<b>2</b>" ? { c: null, a: "1", b: "2" } : { c: null, a: ["1", "2"] },
        );
      });
    }
  });

  it("prints the rows before a fault, and the fault once", () =>
    withFiles(['<r><i a="1"/><i'], async (file) => {
      for (const input of [file, "-"]) {
        const { status, stdout, stderr } = await xylem(
          ["select", "//i", "--all-fields", "--csv", input],
          '<r><i a="1"/><i',
        );
        assertEquals([status, stdout, stderr.match(/:1:\d+:/g).length], [1, "@a\n1\n", 1]);
      }
    }));
});

it("json --each stops reading at --limit", async () => {
  const feed = longFeed();
  assertEquals(await output("json --each //r --limit 2", feed), '{"@id":"7","n":"name"}\n'.repeat(2));
  assertEquals([feed.taken < 5, (await xylem("json --limit 2", SHOP)).status], [true, 2]);
});

it("paths --samples shows the first two different values, also with --jobs", () =>
  withFiles([list(60, (id) => `<i k="${id < 40 ? "a" : id}"> <![CDATA[x]]>&#10;y </i>`)], async (file) => {
    for (const jobs of ["1", "2"]) {
      const lines = await output(["paths", "--samples", file, "--jobs", jobs], "", false, SMALL_SHARES);
      assertEquals(lines, '1\t/r\n60\t/r/i\t"x\\ny"\n60\t/r/i/@k\t"a", "40"\n');
    }
  }));
