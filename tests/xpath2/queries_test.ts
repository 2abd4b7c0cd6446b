import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, type XmlNode } from "../../mod.ts";
import { XmlAtomic, xpath2, XPathError } from "../../src/xpath2/mod.ts";
import { assertOutcomes } from "./support.ts";

const SHED = `<shed><tool id="a" kg="9" max="10">Axe</tool><tool id="m" kg="2.5" like="a">Maul</tool></shed>`;
/** Large enough for the indexes and the caches to be used. */
const MANY = `<r>${Array.from({ length: 200 }, (_, n) => `<a id="${n}" k="k${n % 4}"><v>${n}</v></a>`).join("")}</r>`;

describe("xpath2", () => {
  it("gives each item as the nearest JavaScript value", () => {
    const [decimal, ...others] = xpath2(parseXml(SHED), "1.50, 1, 2e0, 9007199254740993, 'a', true(), data(//@like)");
    assertEquals(others, [1, 2, 9007199254740993n, "a", true, "a"]);
    assert(decimal instanceof XmlAtomic);
    assertEquals([decimal.type, String(decimal), JSON.stringify(decimal)], ["xs:decimal", "1.5", '"1.5"']);
  });

  it("converts its result on request", () => {
    const shed = parseXml(SHED);
    assertEquals(xpath2.nodes(shed, "reverse(//tool)"), [...shed.root.children].reverse());
    assertEquals(xpath2.node(shed, "//saw"), undefined);
    assertEquals([xpath2.string(shed, "()"), xpath2.number(shed, "//tool[2]/@kg"), xpath2.boolean(shed, "//tool")], [
      "",
      2.5,
      true,
    ]);
    for (const query of [xpath2.string, xpath2.number]) {
      assertThrows(() => query(shed, "//tool"), XPathError, "one item");
    }
    assertThrows(() => xpath2.nodes(shed, "1"), XPathError, "Expected nodes");
  });

  it("finds the nodes of a union after a search in document order", () => {
    assertOutcomes(`<r n="0"><b n="1"><a n="2"/><a n="3"/></b><a n="4"><b n="5"/></a></r>`, {
      "//(a | b)/string(@n)": "1 2 3 4 5",
      "//(a[1] | b[last()])/string(@n)": "1 2 4 5",
      "(//(a | b))[2]/string(@n)": "2",
      "//(r | b/a)/string(@n)": "0 2 3",
      "/r/b/(.//(a | @n)/name())": "n a n a n",
      "/r/b/count(//(a | b))": "5",
      "/r/b/count(.//(a | /r))": "3",
      "count(//(. | ..))": "7",
    });
  });

  it("finds a code in a list only where the text holds it", () => {
    const parts = `(' A ', ' BC ', ' D ', ' E ', ' B ', ' BC D ', 'C ', ' B', ' ', '  ', '')`;
    assertOutcomes(undefined, {
      [`for $p in ${parts} return number(contains('A BC D E', $p))`]: "0 1 1 0 0 1 1 1 1 0 1",
      [`for $p in ${parts} return number(contains(' A  E ', $p))`]: "1 0 0 1 0 0 0 0 1 1 1",
    });
  });

  it("tests whether some code of a constant list is equal", () => {
    const some = "some $c in tokenize('x y z m 9.0 Saw', ' ') satisfies";
    assertOutcomes(SHED, {
      [`//tool/(${some} @id = $c)`]: "false true",
      [`//tool/(${some} $c = string(@id))`]: "false true",
      [`${some} //@kg = $c`]: "false",
      [`${some} //@id = $c`]: "true",
      [`${some} //saw = $c`]: "false",
      [`${some} $c != 'x'`]: "true",
      [`${some} upper-case($c) = 'M'`]: "true",
      [`${some} $c = concat($c, 'aw')`]: "false",
      [`for $d in ('x', 'q') return ${some} $d = 'q'`]: "false true",
      [`${some} $c = 9`]: "XPTY0004",
      "every $c in ('a', 'q') satisfies //@id = $c": "false",
    });
  });

  it("places an error at the part that failed", () => {
    const error = assertThrows(
      () => xpath2(parseXml(SHED), "//tool[xs:date(@kg)]"),
      XPathError,
      `"9" is not a valid xs:date`,
    );
    assertEquals([error.code, error.position], ["FORG0001", 7]);
  });

  it("says what to write instead of a common slip", () => {
    for (
      const [expression, advice] of [
        ["lowercase('A')", "did you mean lower-case()?"],
        ["date('2024-01-01')", "did you mean xs:date()?"],
        ["xs:DateTime(.)", "did you mean xs:dateTime()?"],
        ["'a' || 'b'", "use concat()"],
        ["let $a := 1 return $a", `"let" is XPath 3`],
        ["matches('a', '(?i)A')", "give flags as an argument"],
        ["//tool[@kg gt 3]", `cast the text, or use ">"`],
      ]
    ) {
      assertThrows(() => xpath2(parseXml(SHED), expression), XPathError, advice);
    }
  });

  it("takes variables of any type, each time anew", () => {
    const twice = (v: unknown) =>
      xpath2(undefined, "for $x in $v return $x + $x", { variables: { v: v as number } }).join();
    assertEquals([2, 0.5, [1n, 2], new XmlAtomic("xs:decimal", "0.1"), []].map(twice), ["4", "1", "2,4", "0.2", ""]);
    assertThrows(() => twice({}), XPathError, "The variable $v must be");
    assertThrows(() => new XmlAtomic("xs:date", "soon"), TypeError, "not a valid xs:date");
  });

  it("joins the nodes of several documents", () => {
    const variables = { stock: parseXml(`<stock><n of="m">4</n><n of="a">7</n></stock>`) };
    assertOutcomes(SHED, {
      "for $t in //tool return $stock//n[@of = $t/@id]/string()": "7 4",
      "//tool[$stock//n[. = 4]/@of = @id]/string()": "Maul",
      "$stock//n[@of = current()//@like]/string(), count(//tool | $stock//n), $stock/count(//n)": "7 4 2",
    }, { variables });
  });

  it("passes on the error of a caller's function as it is", () => {
    const functions = { day: (text: string) => new Date(text).toISOString() };
    assertThrows(() => xpath2(undefined, "upper-case(day('soon'))", { functions }), RangeError);
  });

  it("calls the caller's functions, which may evaluate the same expression", () => {
    const source = "if ($n = 0) then 1 else my:factorial($n - 1) * $n";
    const factorial = (n: number): number => xpath2.number(undefined, source, { variables: { n }, functions });
    const functions = {
      "my:factorial": factorial,
      names: (nodes: XmlNode[]) => nodes.map(({ name }) => name),
      none: () => null,
    };
    assertEquals(factorial(5), 120);
    assertOutcomes(SHED, { "names(/*), count(none())": "shed 0" }, { functions });
    assertOutcomes(SHED, { "names(/*), count(none())": "XPST0017" });
  });

  it("matches names as written, or by URI once namespaces is given", () => {
    const xml = `<p:a xmlns:p="urn:p"><b xmlns="urn:p"/></p:a>`;
    assertOutcomes(xml, { "count(/p:a/b), count(//element(p:a))": "1 1", "count(//q:*)": "0" });
    assertOutcomes(xml, { "count(//q:*), count(//b), fn:true()": "2 0 true", "/p:a": "XPST0081" }, {
      namespaces: { q: "urn:p" },
    });
  });

  it("compares untyped text as 2.0 does, or as 1.0 does in compatibility mode", () => {
    assertOutcomes(SHED, {
      "//tool[1]/(@kg > @max)": "true",
      "lower-case(//tool)": "XPTY0004",
      "//tool > 1": "FORG0001",
    });
    assertOutcomes(SHED, {
      "//tool[1]/(@kg > @max), lower-case(//tool), //tool > 1, '2' + 1": "false axe false 3",
      "xs:date('2024-03-01') > '2020-01-01'": "true",
    }, { compatible: true });
  });

  it("caches nothing that depends on the variable of a loop", () =>
    assertOutcomes(MANY, {
      "for $k in distinct-values(//@k) return count(//a[@k = $k]), for $k in ('k1', 'x') return count(//a[@k eq $k])":
        "50 50 50 50 50 0",
      "for $n in (3, 1.5, 200, 201) return (//v)[$n]/string(), //a[index-of(//@k, @k)[2] = 6][1]/string()": "2 199 1",
      "for $n in 1 to 9 return count(//a[v < $n])": "1 2 3 4 5 6 7 8 9",
      "for $n in 1 to 9 return //a[@id = $n * 2]/v/string()": "2 4 6 8 10 12 14 16 18",
      "for $n in 1 to 9 return count(/r/a[1]/following-sibling::a[v <= $n])": "1 2 3 4 5 6 7 8 9",
      "for $n in 1 to 3 return count(//a[@k = preceding-sibling::a[v < $n]/@k])": "49 98 147",
      "(1 to 3)[some $a in $all satisfies $a/v = . * 90]": "1 2",
    }, { variables: { all: parseXml(MANY).root.children } }));

  it("meets no error in nodes that only an index looks at", () =>
    assertOutcomes(`<top>${MANY}<a id="x"><v>1</v><v>2</v></a></top>`, {
      "sum(for $n in 1 to 20 return /top/r/a[@id = $n]/v)": "210",
      "count(for $n in 1 to 20 return /top/r/a[lower-case(v) = string($n)])": "20",
    }));
});
