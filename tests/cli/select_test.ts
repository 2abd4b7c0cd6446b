import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, xpath } from "../../mod.ts";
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
    assertEquals((await xylem("select //entry --ns d=urn:dc", ATOM)).stdout, "");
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
      assertEquals((await xylem("select /a -f v=. --csv", `<a>${text}</a>`)).stdout, `v\n${cell}\n`);
    });
  }
});

describe("xylem select with short fields, lists and --xml", () => {
  it("names a field after its expression, and lists every match for []", async () => {
    assertEquals(
      await output("select //item[@id!=2] -f @id -f price -f tags[]=tag ids[]=@id -f b[]", SHOP),
      '{"@id":"1","price":"12.5","tags":["a","b"],"ids":["1"],"b":[]}\n' +
        '{"@id":"3","price":null,"tags":[],"ids":["3"],"b":[]}\n',
    );
    assertEquals(await output("select //item -f tag[] --csv", SHOP), 'tag\n"[""a"",""b""]"\n[]\n[]\n');
  });

  it("prints each match as XML that stands by itself", async () => {
    assertEquals(await output("select //item[1]/name --xml", SHOP), "<name>Axe &amp; <b>maul</b></name>\n");
    assertEquals(await output("select //item[1]/@id --xml", SHOP), 'id="1"\n');
    assertEquals(await output("select //name/text() --xml", SHOP), "Axe &amp; \n&lt;Säge&gt;\n");
    assertEquals(await output("select //a --xml --json", '<a k="1"><a/></a>'), '"<a k=\\"1\\"><a/></a>"\n"<a/>"\n');
    const entry = parseXml(await output("select //entry --xml", ATOM));
    assertEquals(xpath(entry, "concat(namespace-uri(/*), namespace-uri(/*/*))"), "urn:atomurn:dc");
  });
});

describe("xylem select on what lies around a match", () => {
  const days = '<log v="9" xmlns:p="urn:p"><day p:on="mo"><row n="1"><m>2</m><row><m>3.5</m></row></row></day>' +
    '<day p:on="tu" k=""><x><y/></x><row n="4"><m>1</m></row></day></log>';
  const tree = parseXml(days);
  /** Runs as if on a terminal, where holding the whole document in memory prints a hint, which makes `output` throw. */
  const streamed = async (...args: string[]) =>
    (await output(["select", ...args], cut(days, 5), true)).trimEnd().split("\n").map((line) => JSON.parse(line));

  it("streams totals and look-backs, with the answers of xpath()", async () => {
    for (const total of ["sum(//m)", "sum(//@n)", "count(//row[m > 1])", "count(//row[m]/@n)"]) {
      assertEquals(await streamed(total), [xpath(tree, total)]);
    }
    const fields = [
      "string(../@p:on)",
      "concat(/log/@v, m)",
      "name(..)",
      "string(../m)",
      "concat(/log/day/@k, /log/day/row/m, ../@n = 1)",
      "count(ancestor::*)",
      "string(ancestor::day[@k][1]/@p:on)",
    ];
    for (const path of ["//row", "//m", "//row[m > 1]/@n", "/log"]) {
      const rows = await streamed(path, ...fields.flatMap((field, index) => ["-f", `f${index}=${field}`]));
      assertEquals(rows.map(Object.values), xpath(tree, path).map((node) => fields.map((field) => xpath(node, field))));
    }
    assertEquals(await output("select //i -f v=/r/@v --fragment", '<r v="1"/><r v="2"><i/></r>'), '{"v":"1"}\n');
  });

  it("names the field that needs the whole document", async () => {
    for (
      const field of ["..", "../m = 1", "sum(/log/day/@k)", "(../@n)/../m", "../@n[. = 1]/..", "ancestor::row[m]/@n"]
    ) {
      const { stderr } = await xylem(["select", "//row", "-f", `f=${field}`], days, true);
      assertEquals(stderr, `xylem: ${field} needs the whole document, which is held in memory\n`);
    }
  });

  it("lets any number of matches wait for a value", async () => {
    const rows = await output("select //i -f h=../h --csv", `<r>${"<i/>".repeat(100_001)}<h>x</h></r>`, true);
    assertEquals(rows, `h\n${"x\n".repeat(100_001)}`);
  });
});

describe("the command's advice on an XPath", () => {
  for (
    const [args, input, advice] of [
      ["select //Item", SHOP, 'no element is named "Item", but there is "item"'],
      ["select count(//item[@ID=1])", SHOP, 'no attribute is named "ID", but there is "id"'],
      ["select //item/id", SHOP, 'no element is named "id", but there is "@id"'],
      ["select //@tag", SHOP, 'no attribute is named "tag", but there is the element "tag"'],
      ["select //entry/by", ATOM, 'no element is named "by", but there is "dc:by"'],
      ["json --each //x:by", ATOM, 'no element is named "x:by", but there is "dc:by"'],
      [
        "select //entry --ns d=urn:dc",
        ATOM,
        'no element is named "entry", but there is "entry" in the namespace "urn:atom"',
      ],
    ]
  ) {
    it(`names the near miss of ${args}`, async () => {
      const { status, stderr } = await xylem(args, input);
      assertEquals([status, stderr], [0, `xylem: nothing matched: ${advice}\n`]);
    });
  }

  it("names the near miss of a field", async () => {
    const { status, stderr } = await xylem("select //i -f id -f Name -f note", '<r><i id="1"><name>a</name></i></r>');
    assertEquals([status, stderr], [
      0,
      'xylem: a field matched nothing: no element is named "id", but there is "@id"; ' +
      'no element is named "Name", but there is "name"\n',
    ]);
    await output("select //i -f n=Name|name -f note", "<r><i><name>a</name></i></r>");
  });

  it("tells that a path starts at the root", async () => {
    assertStringIncludes((await xylem("select item", SHOP)).stderr, "//item finds it at any depth");
    assertStringIncludes((await xylem("select none", SHOP, true)).stderr, "xylem paths");
  });

  it("is silent if something matched, or if the name is there as written", async () => {
    await output("select //Item|//tag", SHOP);
    await output("select /r/b/a", "<r><A/><a/><b/></r>");
    await output("select //@dc", ATOM);
  });

  it("warns once of exponents, wherever a number is wanted", async () => {
    const xml = "<r><v>2.5E3</v><v>1e2</v></r>";
    const warning = '(stdin): warning: XPath 1.0 has no exponents, so it takes "2.5E3" for NaN\n';
    assertEquals((await xylem("select sum(//v)", xml)).stdout, "NaN\n");
    for (
      const args of [
        "select sum(//v)",
        "select //v[.>1]",
        "select //v -f n=.*2",
        "select 1+//v",
        "json --each //v[.>1]",
      ]
    ) {
      assertEquals((await xylem(args, xml)).stderr, warning);
    }
    assertEquals(await output("select //v", xml), "2.5E3\n1e2\n");
  });
});

describe("xylem select with a wildcard for a field", () => {
  it("points to --all-fields, unless the field is a list", async () => {
    const xml = '<r><i a="1" b="2"/></r>';
    const { status, stdout, stderr } = await xylem("select //i -f @*", xml);
    assertEquals([status, stdout], [0, '{"@*":"1"}\n']);
    assertStringIncludes(stderr, "--all-fields");
    assertEquals(await output("select //i -f @*[]", xml), '{"@*":["1","2"]}\n');
  });
});
