// What the rules of invoicing networks use beyond plain Schematron.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { loadSchematron, loadSchematronSync, SchematronError } from "../../src/schematron/mod.ts";
import { Tree } from "../../src/tree/tree.ts";
import { load, messages, pattern, SCH, schema, showing, values } from "./support.ts";

const XSLT = `xmlns="http://www.w3.org/1999/XSL/Transform"`;

describe("xsl:function", () => {
  it("checks a GS1 digit, with value-of converted to a boolean", () => {
    const rules = load(`<function ${XSLT} name="u:gs1" as="xs:boolean"><param name="id"/>
      <variable name="digits" select="reverse(for $c in string-to-codepoints($id) return $c - 48)"/>
      <variable name="sum" as="xs:integer">
        <value-of select="sum(for $i in 1 to count($digits) return $digits[$i] * (3 - 2 * ($i mod 2)))"/>
      </variable>
      <value-of select="$sum mod 10 = 0"/></function>${
      pattern("v", `<assert test="u:gs1(.)"><value-of select="."/></assert>`)
    }`);
    assertEquals(messages(rules, values("4006381333931", "4006381333932")), ["4006381333932"]);
  });

  it("recurses, and keeps each call's variables apart", () => {
    const rules = load(`<function ${XSLT} name="u:luhn" as="xs:integer">
      <param name="text" as="xs:string"/><param name="doubles" as="xs:boolean"/>
      <variable name="digit" select="xs:integer(substring($text, string-length($text))) * (if ($doubles) then 2 else 1)"/>
      <choose><when test="$text = ''"><sequence select="0"/></when><otherwise>
        <sequence select="u:luhn(substring($text, 1, string-length($text) - 1), not($doubles)) + $digit idiv 10 + $digit mod 10"/>
      </otherwise></choose></function>${showing("u:luhn(., false())")}`);
    assertEquals(messages(rules, values("79927398713", "18")), ["70", "10"]);
  });

  it("loops over values and nodes", () => {
    const rules = load(`<function ${XSLT} name="u:list"><param name="node"/><variable name="text">
      <for-each select="tokenize($node, '-')"><value-of select="position(), ." separator=":"/>
        <if test="position() lt last()"><text>,</text></if></for-each>
      <for-each select="$node/.."><value-of select="name(), count(v)"/></for-each>
    </variable><sequence select="string($text)"/></function>${showing("u:list(.)")}`);
    assertEquals(messages(rules, values("a-b")), ["1:a,2:br 1"]);
  });

  it("is stopped when it recurses without end, and the rules stay usable", () => {
    const rules = load(`<function ${XSLT} name="u:down"><param name="n" as="xs:integer"/>
      <sequence select="if ($n = 0) then 0 else 1 + u:down($n - 1)"/></function>${showing("u:down(.)")}
      ${pattern("v", `<assert id="A" test="u:down(.) ge 0"/>`)}`);
    const { valid, issues } = rules.validateSync(values(-1));
    assertEquals([valid, issues[1].code], [false, "rule_error"]);
    assertEquals(
      issues[1].message,
      "Cannot check A: The function u:down() recurses too deeply or without end, and was stopped",
    );
    assertEquals(messages(rules, values(100)), ["100"]);
  });
});

describe("variables", () => {
  it("are visible outside their pattern, in contexts too, and are set for each document", () => {
    const common =
      `<pattern ${SCH}><let name="isBig" value="$count gt 1"/><let name="count" value="count(//v)"/></pattern>`;
    const rules = load(
      `${pattern("r[$isBig]/v[1]", `<report test="1"><value-of select="$count"/></report>`)}
      <include href="../common.sch"/>`,
      { "common.sch": common },
    );
    assertEquals([values(1, 2), values(1), values(1, 2, 3)].map((xml) => messages(rules, xml)), [["2"], [], ["3"]]);
  });
});

describe("files of the same name in two folders", () => {
  it("are not taken for each other", () => {
    const included = pattern(
      "v[3 > .]",
      `<report test="1"><value-of select="count(//v[. > number(doc('least.xml'))])"/></report>`,
    )
      .replace("<pattern", `<pattern ${SCH}`);
    const rules = load(`<include href="a/p.sch"/><include href="b/p.sch"/>`, {
      "r/a/p.sch": included,
      "r/b/p.sch": included,
      "r/a/least.xml": "<least>10</least>",
      "r/b/least.xml": "<least>90</least>",
    });
    assertEquals(messages(rules, values(...Array(100).keys())).sort(), ["89", "89", "89", "9", "9", "9"]);
  });
});

describe("a `read` that throws for a missing file", () => {
  const reading = (content) => (location) => {
    if (location === "main.sch") return schema(content);
    if (location === "codes.xml") return "<codes>A</codes>";
    throw Object.assign(new Error(location), { code: location === "locked.xml" ? "EACCES" : "ENOENT" });
  };

  it("loads rules that can do without that file", async () => {
    const read = reading(showing("doc-available('local.xml'), doc(if (. = 'factur-x.xml') then () else 'codes.xml')"));
    for (const rules of [loadSchematronSync("main.sch", read), await loadSchematron("main.sch", read)]) {
      assertEquals(messages(rules, values(1)), ["false A"]);
    }
  });

  it("is told the place that needs the file, and keeps its other errors", () => {
    const loading = (content) => () => loadSchematronSync("main.sch", reading(content));
    assertThrows(loading(`<include href="a.sch"/>`), SchematronError, `"a.sch" was not found (main.sch, line 2`);
    assertEquals(assertThrows(loading(showing("doc-available('locked.xml')"))).code, "EACCES");
  });
});

describe("the binding xslt", () => {
  it("prints and adds numbers as XPath 1.0 does", () => {
    const cases = {
      "string(. * 1000)": "1000000",
      "concat(., ':', . * 10000, ':', 1 div 0, none)": "1000:10000000:Infinity",
      "string-length(. * .)": "7",
      "substring(. * ., 2)": "000000",
      "contains(1 div (. * 10000), '0.0000001')": "true",
      "sum(../v)": "1000",
      "sum(none)": "0",
      "sum(../*)": "NaN",
    };
    for (const [expression, text] of Object.entries(cases)) {
      const rules = loadSchematronSync("main.sch", () => schema(showing(expression), "xslt"));
      assertEquals(messages(rules, "<r><v>1000</v><w>word</w></r>"), [text], expression);
    }
  });
});

describe("a context that starts with document-node()", () => {
  it("matches from the root", () => {
    const cases = { "document-node()": ["/"], "v | document-node(element(r))/*": ["/r", "/r/v"] };
    for (const [context, paths] of Object.entries(cases)) {
      const { issues } = load(pattern(context, `<assert test="false()"/>`)).validateSync(values(1));
      assertEquals(issues.map(({ path }) => path), paths);
    }
  });
});

describe("an attribute that changes what instructions mean", () => {
  const rules = (attribute, text) =>
    load(`<xsl:function name="u:f" ${attribute}>${text}</xsl:function>${showing("u:f()")}`);

  it("is refused", () => {
    for (const attribute of [`expand-text="yes"`, `use-when="false()"`, `default-collation="urn:c"`]) {
      assertThrows(() => rules(attribute, "{1}"), SchematronError, `The attribute "${attribute.split("=")[0]}"`);
    }
  });

  it("is allowed where it changes nothing", () => {
    assertEquals(messages(rules(`expand-text="no"`, "{1}"), values(1)), ["{1}"]);
    assertEquals(messages(rules(`expand-text="yes"`, "1"), values(1)), ["1"]);
  });
});

describe("value-of", () => {
  it("puts no space between text nodes", () => {
    assertEquals(messages(load(showing("text(), 1, 2")), values("DE<!-- -->89")), ["DE89 1 2"]);
  });
});

describe("a code list", () => {
  const codes = Array.from({ length: 5000 }, (_, index) => `<code value="C${index}"/>`).join("");
  const files = { "r/codes.xml": `<lists><list id="1">${codes}</list><list id="2"><code value="X"/></list></lists>` };
  const head = `<let name="file" value="'codes.xml'"/><let name="list" value="doc($file)//list[@id = 1]"/>
    <let name="codes" value="$list/code"/><xsl:key name="code" match="list[@id = 1]/code" use="@value"/>`;
  for (
    const test of [
      "document('codes.xml')/lists/list[@id=1]/code[@value=$code]",
      "document('codes.xml')//list[@id=1]/code[@value=current()]",
      ". = document($file)/lists/list[@id=1]/code/@value",
      "$list/code[@value = $code]",
      "$codes[@value = $code]",
      "key('code', ., doc($file))",
    ]
  ) {
    it(`is not searched for each lookup in ${test}`, () => {
      const rule = pattern("v", `<let name="code" value="."/><assert test="${test}"><value-of select="."/></assert>`);
      const rules = load(head + rule, files);
      const check = () => assertEquals(messages(rules, values("C4999", "X", "C17", "C5000")), ["X", "C5000"]);
      for (let round = 0; round < 3; round++) check();
      const { text } = Tree.prototype;
      let reads = 0;
      Tree.prototype.text = function (node) {
        reads++;
        return text.call(this, node);
      };
      try {
        check();
      } finally {
        Tree.prototype.text = text;
      }
      assert(reads < 100, `${reads} values were read`);
    });
  }
});

describe("the functions of XSLT", () => {
  it("format numbers", () => {
    const cases = {
      "1234567.125, '#,##0.00'": "1,234,567.12",
      "7, '00'": "07",
      "-0.5, '#.#;(#)'": "(0)",
      "0.256e0, '0.#%'": "25.6%",
      "-3, '0.0'": "-3.0",
      "(), '0'": "NaN",
    };
    for (const [args, text] of Object.entries(cases)) {
      assertEquals(messages(load(showing(`format-number(${args})`)), values(1)), [text]);
    }
  });

  it("find duplicates by key() and generate-id()", () => {
    const rules = load(`<xsl:key name="k" match="v" use="."/>
      ${pattern("v", `<assert test="generate-id() = generate-id(key('k', .)[1])"/>`)}`);
    assertEquals(rules.validateSync(values("a", "b", "a")).issues.map(({ path }) => path), ["/r/v[3]"]);
  });
});
