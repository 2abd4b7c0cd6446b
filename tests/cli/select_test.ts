import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cut, output, withFiles, xylem } from "./support.ts";

const SHOP = `<shop>
  <item id="1"><name>Axe &amp; <b>maul</b></name><price>12.5</price><tag>a</tag><tag>b</tag></item>
  <item id="2"><name><![CDATA[<Säge>]]></name><price>40</price><!--sale--></item>
  <item id="3"><name/></item>
</shop>`;
const ATOM = '<feed xmlns="urn:atom" xmlns:dc="urn:dc"><entry><dc:by>Ann</dc:by></entry></feed>';

describe("xylem select", () => {
  for (
    const [expression, expected] of [
      ["/shop/item/name", "Axe & maul\n<Säge>\n\n"],
      ["shop/item/price", "12.5\n40\n"],
      ["//item/@id", "1\n2\n3\n"],
      ["//name/text()", "Axe & \n<Säge>\n"],
      ["//comment()", "sale\n"],
      ["//item[@id='2']/price", "40\n"],
      ["//item[price>20]/@id", "2\n"],
      ["//item[last()]/@id", "3\n"],
      ["//tag|//price", "12.5\na\nb\n40\n"],
      ["//b/ancestor::item/@id", "1\n"],
      ["count(//item)", "3\n"],
      ["count(//item[price>20])", "1\n"],
      ["sum(//price)", "52.5\n"],
      ["sum(//absent)", "0\n"],
      ["sum(//tag)", "NaN\n"],
      ["sum(//price)*1000000000000000000000", "52500000000000000000000\n"],
      ["boolean(//absent)", "false\n"],
      ["//absent", ""],
    ]
  ) {
    it(`prints the text of ${expression}, however the input is cut`, async () => {
      for (const size of [1, 7, 1000]) assertEquals(await output(["select", expression], cut(SHOP, size)), expected);
    });
  }

  it("prints a match before the matches inside it", async () => {
    assertEquals(await output("select //a", "<a>1<a>2<a>3</a></a><a>4</a></a>"), "1234\n23\n3\n4\n");
  });

  it("prints text as it is, and as JSON strings with --json", async () => {
    assertEquals(await output("select /a", '<a> x\n"y" </a>'), ' x\n"y" \n');
    assertEquals(await output("select /a --json", '<a> x\n"y" </a>'), '" x\\n\\"y\\" "\n');
  });

  it("matches names as written, or by namespace with --ns", async () => {
    assertEquals(await output("select /feed/entry/dc:by", ATOM), "Ann\n");
    assertEquals(await output("select //a:entry/d:by --ns a=urn:atom --ns d=urn:dc", ATOM), "Ann\n");
    assertEquals(await output("select //entry --ns d=urn:dc", ATOM), "");
    assertEquals(await output("select //entry -f by=d:by --ns =urn:atom --ns d=urn:dc", ATOM), '{"by":"Ann"}\n');
  });

  it("counts --limit over all files, and opens no more of them than it needs", async () => {
    await withFiles([SHOP], async (shop) => {
      assertEquals(await output(["select", "//@id", "--limit", "4", shop, shop, "absent.xml"]), "1\n2\n3\n1\n");
      assertEquals(await output(["select", "//@id", "--limit=0", shop]), "");
    });
  });

  it("prints the matches before a fault, and not the one that it cuts short", async () => {
    const { status, stdout, stderr } = await xylem("select //b", "<a><b>1</b><b>2</b>\n<b>3");
    assertEquals([status, stdout], [1, "1\n2\n"]);
    assertMatch(stderr, /^\(stdin\):2:\d+: /);
  });

  it("tells a person, and no script, that nothing matched or that the input is held in memory", async () => {
    assertMatch((await xylem("select //absent", SHOP, true)).stderr, /nothing matched/);
    assertMatch((await xylem("select //b/preceding::*", SHOP, true)).stderr, /held in memory/);
    assertEquals((await xylem("select //b", SHOP, true)).stderr, "");
  });
});

describe("xylem select on a long input", () => {
  for (
    const args of [
      ["//name|//tag"],
      ["//item[price>20]/name"],
      ["count(//item[price>20])"],
      ["sum(//price)"],
      ["//item", "-f", "n=count(tag)", "-f", "text=concat(@id,name)"],
      ["//tag", "-f", "id=../@id", "-f", "in=name(..)"],
    ]
  ) {
    it(`does not hold the document for ${args.join(" ")}`, async () => {
      assertMatch(await output(["select", ...args], SHOP, true), /\S/);
    });
  }
});

describe("xylem select with fields", () => {
  it("prints a JSON line for each match: text as strings, computed values typed, and null for nothing", async () => {
    assertEquals(
      await output("select //item -f id=@id -f name=name -f tag=tag -f tags=count(tag) -f dear=price>20", SHOP),
      '{"id":"1","name":"Axe & maul","tag":"a","tags":2,"dear":false}\n' +
        '{"id":"2","name":"<Säge>","tag":null,"tags":0,"dear":true}\n' +
        '{"id":"3","name":"","tag":null,"tags":0,"dear":false}\n',
    );
  });

  it("keeps the order and the spelling of any field name", async () => {
    const line = await output('select /a -f z=. -f 2024=. -f __proto__=. -f a"b=.', "<a>x</a>");
    assertEquals(line, '{"z":"x","2024":"x","__proto__":"x","a\\"b":"x"}\n');
  });

  it("takes several fields after one -f, and a predicate's = as part of the expression", async () => {
    const line = await output("select /shop -f a=item/@id b=item[@id='2']/price", SHOP);
    assertEquals(line, '{"a":"1","b":"40"}\n');
  });

  it("reads a field from outside the match", async () => {
    assertEquals(await output("select //tag -f item=../@id -f tag=. --csv", SHOP), "item,tag\n1,a\n1,b\n");
  });

  it("prints one CSV header, for several files and for no match, but not for a missing file", async () => {
    await withFiles(["<a>1</a>", "<a>2</a>"], async (...files) => {
      assertEquals(await output(["select", "/a", "-f", "n=.", "--csv", ...files]), "n\n1\n2\n");
      assertEquals(await output(["select", "/b", "-f", "n=.", "--csv", ...files]), "n\n");
    });
    assertEquals((await xylem("select /a -f n=. --csv absent.xml")).stdout, "");
  });

  for (
    const [text, cell] of [
      ["a,b", '"a,b"'],
      ['say "hi"', '"say ""hi"""'],
      ["a\nb", '"a\nb"'],
      ["", '""'],
      ["=1+1", "'=1+1"],
      ["+44 20", "'+44 20"],
      ["-2+3", "'-2+3"],
      ["@SUM(A1)", "'@SUM(A1)"],
      [" =1", "' =1"],
      ["\t1x", "'\t1x"],
      ["&#13;x", '"\'\rx"'],
      ['=A("x",1)', '"\'=A(""x"",1)"'],
      ["-12.5", "-12.5"],
      ["+1e-3", "+1e-3"],
      ["a=b", "a=b"],
    ]
  ) {
    it(`writes ${JSON.stringify(text)} as the CSV cell ${JSON.stringify(cell)}`, async () => {
      assertEquals(await output("select /a -f v=. --csv", `<a>${text}</a>`), `v\n${cell}\n`);
    });
  }
});
