import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml } from "../../mod.ts";
import { assertNodes, assertRefused, assertValues, select } from "./support.ts";

const { root } = parseXml("<r><n>1</n><n> 2 </n><n>x</n><m>2</m><m>3</m><s>x</s></r>");

describe("numbers", () => {
  it("follow IEEE 754 and the usual precedence", () => {
    assertValues(root, {
      "1 + 2 * 3 - 4 div 8": 6.5,
      "10 - 3 - 2": 5,
      "-5 mod 2": -1,
      "5.5 mod -2": 1.5,
      "1 div -0": -Infinity,
      "0 div 0": NaN,
      "--'3'": 3,
      "- m | n": -1,
      "true() + true()": 2,
      "1 or 0 and 0": true,
      "3 > 2 > 1": false,
      "1 < 2 = 2 < 3": true,
    });
  });

  it("are read from plain decimals only", () => {
    assertValues(root, { "number(' -1.50\n')": -1.5, "number('.5')": 0.5, "number('5.')": 5, "number('-0')": -0 });
    assertValues(root, { "number('0.1234567890123456789')": 0.12345678901234568, "number('007')": 7 });
    for (const text of ["", " ", "+1", "1e3", "0x10", "Infinity", "1 2", "-", ".", "-.", "1.2.3", "- 1", "\u00a01"]) {
      assertValues(root, { [`number('${text}')`]: NaN });
    }
  });

  it("are the nearest double to their digits", () => {
    const digits = fc.stringMatching(/^[0-9]{1,10}$/);
    const property = fc.property(digits, digits, (whole, part) => {
      const text = `${whole}.${part}`;
      assertValues(root, { "number($text)": Number(text) }, { variables: { text } });
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("are written with no exponent", () => {
    assertValues(root, {
      "string(1000000000000 * 1500000000000)": "1500000000000000000000000",
      "string(-1.5 div 100000000)": "-0.000000015",
      "string(0.1 + 0.2)": "0.30000000000000004",
      "concat(-0, ' ', 2.0, ' ', 0 div 0, ' ', -1 div 0)": "0 2 NaN -Infinity",
    });
  });

  it("round halves upwards and keep a negative zero", () => {
    assertValues(root, { "round(2.5)": 3, "round(-2.5)": -2, "round(-0.2)": -0, "round(0.49999999999999994)": 0 });
    assertValues(root, { "floor(-1.5)": -2, "ceiling(-0.5)": -0, "sum(m)": 5, "sum(n)": NaN, "sum(none)": 0 });
  });
});

describe("a comparison", () => {
  it("holds for a node-set if it holds for some node", () => {
    assertValues(root, {
      "n = 2": true,
      "n = '2'": false,
      "n != 2": true,
      "s != 'x'": false,
      "2 < m": true,
      "3 < m": false,
      "n = m": false,
      "n = s": true,
      "m != m": true,
      "s != s": false,
      "n >= m": true,
      "n > m": false,
      "m <= n": true,
      "none = none or none != none or none != 1 or n != none": false,
    });
  });

  it("takes a node-set as a boolean beside a boolean", () => {
    assertValues(root, { "none = false()": true, "s = true()": true, "m > true()": false, "none < true()": true });
  });

  it("of other values prefers booleans, then numbers, and orders only numbers", () => {
    assertValues(root, { "'a' = true()": true, "'1.0' = 1": true, "'1.0' = '1'": false, "'a' < 'b'": false });
    assertValues(root, { "'10' > '9'": true, "2 > true()": true, "0 div 0 != 0 div 0": true });
  });

  it("joins each node with a node-set that is the same for all", () => {
    assertValues(root, { "count(m[number() = /r/n])": 1, "count(n[. < /r/m])": 2, "count(n[number() != /r/s])": 3 });
  });
});

describe("the string functions", () => {
  it("cut and search", () => {
    assertValues(root, {
      "substring('abcde', 1.5, 2.6)": "bcd",
      "substring('abcde', 0, 3)": "ab",
      "substring('abcde', -9, 1 div 0)": "abcde",
      "substring('abcde', -1 div 0, 1 div 0)": "",
      "substring('abcde', -1 div 0)": "abcde",
      "substring('abcde', 0 div 0)": "",
      "substring-before('a/b/c', '/')": "a",
      "substring-after('a/b/c', '/')": "b/c",
      "substring-before('abc', 'x')": "",
      "substring-after('abc', '')": "abc",
      "starts-with('abc', '') and contains('', '') and not(contains('abc', 'ac'))": true,
      "translate('a-b-a', 'aa-', 'xy')": "xbx",
      "normalize-space('\t a \r\n b\u00a0 ')": "a b\u00a0",
      "normalize-space('  ')": "",
    });
  });

  it("count a surrogate pair as one character", () => {
    assertValues(root, {
      "string-length('a🌲b')": 3,
      "substring('🌲a🌳b', 2, 2)": "a🌳",
      "translate('🌲🌳', '🌳🌲', 'a🌴')": "🌴a",
    });
  });

  it("take the first node of a set, or the context node", () => {
    assertValues(root, { "string(m | n)": "1", "string(s/preceding-sibling::*)": "1", "string(none)": "" });
    assertValues(root.children[1], {
      "string()": " 2 ",
      "number()": 2,
      "string-length()": 3,
      "normalize-space()": "2",
    });
    assertValues(root.children[1], { "position() + last()": 2, "boolean('false') and not(0 div 0)": true });
  });
});

describe("the node functions", () => {
  it("give the parts of each kind's name", () => {
    const document = parseXml('<p:a xmlns:p="u" xmlns="d" b="1"><?pi?>t</p:a>');
    const parts = (path: string) => `concat(name(${path}), '|', local-name(${path}), '|', namespace-uri(${path}))`;
    assertValues(document.root, {
      [parts("")]: "p:a|a|u",
      [parts("@*")]: "b|b|",
      [parts("node()")]: "pi|pi|",
      [parts("namespace::p")]: "p|p|",
      [parts("text()")]: "||",
      [parts("/")]: "||",
      [parts("none")]: "||",
    });
  });

  it("find IDs by the DTD's attribute types, and by xml:id", () => {
    const xml = "<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED><!ATTLIST b key ID #IMPLIED id CDATA #IMPLIED>]>" +
      '<r refs="k2\nk1"><a key=" k1 "/><b key="k2" id="k3"/><c key="k4"/><d xml:id="k5"/><b key="k1"/></r>';
    assertNodes(xml, { "id('k1')": "a", "id(' k5 k2  k2')": "b d", "id(/r/@refs)": "a b", "id('k3 k4') | id('')": "" });
    assertNodes('<r><a xml:id=" k "/><b xml:id="\u00A0j"/></r>', {
      "id('k')": "a",
      "id('j')": "",
      "id('\u00A0j')": "b",
    });
  });

  it("take the language from the nearest xml:lang", () => {
    const xml = '<r xml:lang="en-GB"><a>t</a><b xml:lang="DE" n="1"/><c xml:lang="eng"/><d xml:lang=""/></r>';
    assertNodes(xml, { "//node()[lang('EN')]": 'r a "t"', "//@n[lang('de')]": "@n", "//*[lang('en-US')]": "" });
    assertValues(xml, { "lang('en')": false });
  });
});

describe("a variable", () => {
  it("is a string, a number, a boolean or nodes", () => {
    const variables = {
      s: "x",
      n: 2,
      no: false,
      one: root.children[3],
      many: select(root, "m | s").reverse(),
      none: [],
    };
    assertValues(root, {
      "count(*[. = $s])": 2,
      "string(m[$n])": "3",
      "count(m[$s])": 2,
      "not($no)": true,
      "$one/..": ["r"],
      "$many[last()] | n[1]": ["n", "s"],
      "count($none)": 0,
    }, { variables });
  });

  it("is a value, never a piece of the expression", () => {
    assertNodes(root, { "n[. = $v]": "" }, { variables: { v: "' or '1' = '1" } });
  });

  it("has its new value at each call", () => {
    for (const v of [1, 2]) assertValues(root, { "$v": v }, { variables: { v } });
  });

  it("may hold nodes of another document", () => {
    const variables = { other: parseXml("<o><k>3</k></o>") };
    assertValues(root, { "string(m[. = $other//k])": "3", "$other//k[/o]": ["k"], "name($other/*)": "o" }, {
      variables,
    });
    assertRefused("$other | /", 0, "different documents", { variables });
  });
});
