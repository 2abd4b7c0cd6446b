import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { output, xylem } from "./support.ts";

const SHOP = `<shop name="Main">
  <item id="1" day="2024-03-01"><name>Axe</name><a>10</a><b>9</b><tag>x</tag><tag>Y</tag></item>
  <item id="2" day="2019-01-01"><name>maul</name><a>1e0</a><b>2</b></item>
</shop>`;

describe("the command's XPath", () => {
  for (
    const [args, expected] of [
      [["//item[lower-case(name) = 'axe' and a > b]/@id"], "1\n"],
      [["//item[a > b]/@id", "--xpath", "2"], ""],
      [["//item[xs:date(@day) > xs:date('2020-01-01')]/name"], "Axe\n"],
      [["//item/upper-case(name)"], "AXE\nMAUL\n"],
      [["distinct-values(//item/count(tag)), 'a'", "--json"], '2\n0\n"a"\n'],
      [["sum(//item[exists(b)]/a)"], "11\n"],
      [["0.1 + 0.2 + 12345678901234567890", "--xpath", "2", "--json"], "12345678901234567890.3\n"],
      [["reverse(//name)", "--xml"], "<name>maul</name>\n<name>Axe</name>\n"],
      [
        ["//item", "-f", "n=max(tag/string-length())", "t[]=tag/upper-case(.)"],
        '{"n":1,"t":["X","Y"]}\n{"n":null,"t":[]}\n',
      ],
      [["//item", "-f", "next=../item[@id = current()/@id + 1]/name"], '{"next":"maul"}\n{"next":null}\n'],
    ] as const
  ) {
    it(`selects ${args.join(" ")}`, async () => assertEquals(await output(["select", ...args], SHOP), expected));
  }

  it("streams whatever functions the predicates and fields call", async () => {
    const fields = ["-f", "n=replace(name, 'x', 'X')", "s=lower-case(../@name)", "y=year-from-date(xs:date(@day))"];
    const cutShort = SHOP.slice(0, SHOP.indexOf("maul"));
    const row = await xylem(["select", "/shop[matches(@name, 'M')]/item[ends-with(name, 'e')]", ...fields], cutShort);
    assertEquals([row.status, row.stdout], [1, '{"n":"AXe","s":"main","y":2024}\n']);
    assertEquals((await xylem(["select", "//item/lower-case(name)"], cutShort)).stdout, "axe\n");
    assertStringIncludes((await xylem(["json", "--each", "//item[matches(name, '^A')]"], cutShort)).stdout, '"Axe"');
  });

  it("blames the input for a value that does not fit, after the rows before it", async () => {
    const { status, stdout, stderr } = await xylem(["select", "//item/xs:integer(a)"], SHOP);
    assertEquals([status, stdout], [1, "10\n"]);
    assertStringIncludes(stderr, '(stdin): "1e0" is not a valid xs:integer');
    assertStringIncludes(
      (await xylem(["select", "//item", "-f", "t=tag/string()"], SHOP)).stderr,
      "write [] after its name",
    );
  });

  it("warns that < and > compare numbers", async () => {
    for (const path of ["//item[@day > '2020-01-01']", "//item[exists(a) and name < b]"]) {
      assertStringIncludes(
        (await xylem(["select", path], SHOP)).stderr,
        "warning: In XPath 1.0, < and > compare numbers",
      );
    }
    assertEquals((await xylem(["select", "//item[b > 1 and name != 3]/@id"], SHOP)).stderr, "");
  });

  it("reads the numbers of a predicate on children by the rules of its version", async () => {
    const prices = `<r><a><p v="1e3">1e3</p></a><a><p v="+6">+6</p></a><a><p v="2">2</p></a></r>`;
    for (const test of ["p > 5", "p/@v > 5", "not(p < 5 or p = 0)"]) {
      const rest = await output(["remove", `//a[${test}]`, "--xpath", "2"], prices);
      assertEquals(rest, `<r><a><p v="2">2</p></a></r>`);
      assertEquals(await output(["select", `//a[${test}]`, "--xpath", "2"], prices), "1e3\n+6\n");
    }
    assertEquals(await output(["remove", "//a[p = 1000][exists(p)]/p/@v"], prices), prices.replace(' v="1e3"', ""));
  });

  it("edits each node of a sequence once", async () => {
    for (
      const [args, expected] of [
        [["remove", "//a, //a"], "<r><b/></r>"],
        [["remove", "for $n in (1, 2) return reverse(//a)"], "<r><b/></r>"],
        [["insert", "for $a in //a return $a/..", "<n/>"], `<r><a k="1"/><a/><b/><n/></r>`],
        [["set", "(/r/a[2], //b)/c", "2", "--create"], `<r><a k="1"/><a><c>2</c></a><b><c>2</c></b></r>`],
        [["set", "(/r, /)/b", "2", "--create"], `<r><a k="1"/><a/><b>2</b></r>`],
        [["set", "(/r/b)[1]/c/@k", "2", "--create"], `<r><a k="1"/><a/><b><c k="2"/></b></r>`],
        [["set", "(//a, //b)/@k", "2"], `<r><a k="2"/><a k="2"/><b k="2"/></r>`],
        [["set", "//b/@k, reverse(//a)/@k", "2"], `<r><a k="2"/><a k="2"/><b k="2"/></r>`],
      ] as const
    ) {
      assertEquals(await output([...args], `<r><a k="1"/><a/><b/></r>`), expected);
    }
  });

  it("warns an edit, too, that < and > compare numbers", async () => {
    for (const path of ["//item[not(@day > '2020-01-01')]", "//item[not(name > 3)]", "//item[not(name > 3)]/../*"]) {
      const { status, stderr } = await xylem(["remove", path], SHOP);
      assertEquals(status, 0);
      assertStringIncludes(stderr, "warning: In XPath 1.0, < and > compare numbers");
    }
    assertStringIncludes((await xylem(["remove", "//item[@day > '2020-01-01']"], SHOP)).stderr, "compare numbers");
  });

  it("refuses another version, and 2.0 where 1.0 was asked for", async () => {
    assertEquals((await xylem(["select", "a", "--xpath", "3"], SHOP)).status, 2);
    assertEquals((await xylem(["select", "max(a)", "--xpath", "1"], SHOP)).status, 2);
  });
});
