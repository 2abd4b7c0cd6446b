import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, xpath } from "../../mod.ts";
import { loadSchematron, loadSchematronSync, SchematronError, toSvrl } from "../../src/schematron/mod.ts";
import { xpath2 } from "../../src/xpath2/mod.ts";
import { load, messages, pattern, SCH, schema, showing, values } from "./support.ts";

describe("a context", () => {
  const xml = `<r n="0"><a n="1"><b n="2"/><b n="3"><a n="4"><b n="5"/></a></b></a><c n="6"><b n="7"/></c></r>`;
  const contexts = ["b", "/r/a", "a//b", "/r//a/b", "//b[2]", "b[last()]", "(a | c)/b", "/r/(a | c)", "*[not(*)]"];
  contexts.push("(a | b)[@n > 2]", "(a | b[1])[@n > 1]/b", "(a | b)[2]");
  for (const context of [...contexts, "a[@n > 1]/b", "b/@n", "b except c/b", "a/descendant::a", "node()"]) {
    it(`${context} matches what it selects`, () => {
      const rules = load(pattern(context, `<report test="1"><value-of select="(@n, .)[1]"/></report>`));
      assertEquals(messages(rules, xml), xpath2(parseXml(xml), `//(${context})/string((@n, .)[1])`));
    });
  }

  it("tries a predicate on alternatives at each node, which is then the current one", () => {
    const rules = load(pattern("(v | w)[xs:decimal(current()) > 1]", `<report test="1">large</report>`));
    const { issues } = rules.validateSync(values("ten", 1, 2));
    assertEquals(issues.map(({ code, path }) => [code, path]), [["rule_error", "/r/v"], [
      "successful_report",
      "/r/v[3]",
    ]]);
  });

  it("fires only the first rule of each pattern", () => {
    const rule = (context) => `<rule context="${context}"><report test="1">${context}</report></rule>`;
    const rules = load(`<pattern>${rule("v[. = 1]")}${rule("*")}${rule("v")}</pattern><pattern>${rule("v")}</pattern>`);
    assertEquals(messages(rules, values(1, 2)), ["*", "v[. = 1]", "v", "*", "v"]);
  });
});

describe("a result", () => {
  it("has an issue for bad data, and goes on", () => {
    const rules = load(
      pattern(
        "v",
        `<let name="n" value="xs:decimal(.)"/><assert id="A" test="$n > 0"/>
      <assert id="B" test="not(. = 'ten')"/>`,
      ) + pattern("v[. > 1]", `<assert test="1"/>`),
    );
    const { valid, issues } = rules.validateSync(values("ten"));
    assertEquals(valid, false);
    assertEquals(issues.map(({ code, id }) => [code, id]), [["rule_error", "A"], ["failed_assert", "B"], [
      "rule_error",
      undefined,
    ]]);
  });

  it("is valid with warnings alone, and counts the omitted issues", () => {
    const rules = load(pattern("v", `<report test=". = 1" flag="warning"/><report test=". = 2" flag="fatal"/>`));
    const verdict = (xml) => {
      const { valid, omitted } = rules.validateSync(xml, { maxIssues: 1 });
      return [valid, omitted];
    };
    assertEquals([values(1, 1), values(1, 2), "<r>"].map(verdict), [[true, 1], [false, 1], [false, 0]]);
  });

  it("places an issue, and gives it as SVRL", async () => {
    const text = schema(
      `${pattern("u:v", `<assert id="A" role="error" test="@k" diagnostics="d"><name/> &lt; k</assert>`)}
      <diagnostics><diagnostic id="d" xml:lang="de">Wert <value-of select="."/></diagnostic></diagnostics>`,
    );
    const xml = `<r xmlns="urn:u"><v k=""/>\n <v>7</v></r>`;
    const result = await (await loadSchematron("a.sch", () => Promise.resolve(text))).validate(new Response(xml));
    const diagnostics = [{ id: "d", message: "Wert 7", language: "de" }];
    assertEquals(result.issues, [
      {
        code: "failed_assert",
        message: "v < k",
        path: "/r/v[2]",
        line: 2,
        column: 2,
        id: "A",
        role: "error",
        test: "@k",
        diagnostics,
      },
    ]);
    const report = parseXml(toSvrl(result));
    assertEquals(xpath.string(report, "//svrl:failed-assert/svrl:text"), "v < k");
    assertEquals(xpath.string(parseXml(xml), xpath.string(report, "//@location")), "7");
  });

  it("follows XPath 1.0 under the binding xslt", () => {
    const rules = loadSchematronSync("a.sch", () => schema(showing("../v") + showing(". * 1000000"), "xslt"));
    assertEquals(messages(rules, values(20, "x")), ["20", "20000000", "20", "NaN"]);
  });
});

describe("loading", () => {
  it("fills in abstract patterns, and picks a phase", () => {
    const text = `<phase id="p"><active pattern="two"/></phase>
      <pattern abstract="true" id="has"><rule context="$a"><assert test="$a_b"><value-of select="'$a_b'"/></assert></rule></pattern>
      <pattern is-a="has" id="one"><param name="a " value="r"/><param name="a_b" value="x"/></pattern>
      <pattern is-a="has" id="two"><param name="a" value="r"/><param name="a_b" value="y"/></pattern>`;
    assertEquals([{}, { phase: "p" }].map((options) => messages(load(text, {}, options), "<r/>")), [["x", "y"], ["y"]]);
  });

  it("refuses what it cannot check, with its place", () => {
    const cases = [
      [pattern("v", `<assert test="u:missing(.)"/>`), "invalid_expression"],
      [pattern("v", `<assert test="not(p:v)"/>`), "invalid_expression"],
      [pattern("v", `<asert test="1"/>`), "unsupported"],
      [pattern("v", `<assert xmlns="" test="1"/>`), "invalid_rules"],
      [pattern("v", `<assert test="document(@href)"/>`), "unsupported"],
      [pattern("v", `<assert test="document('none.xml')"/>`), "unread_file"],
      [`<xsl:function name="u:f"><xsl:call-template name="t"/></xsl:function>`, "unsupported"],
      [`<let name="a" value="$b"/><let name="b" value="$a"/>`, "invalid_rules"],
      [`<include href="main.sch"/>`, "invalid_rules"],
      [`<rules><rule context="v"><assert test="1"/></rule></rules>`, "invalid_rules"],
      [`<group xmlns="urn:u"><include ${SCH} href="main.sch"/></group>`, "unsupported"],
      [pattern("v", `<p><assert test="1"/></p>`), "unsupported"],
      [pattern("v", `<let name="a" value="1"><assert test="1"/></let>`), "unsupported"],
      [pattern("r/(v | w)[@n = current()/@n]", `<assert test="1"/>`), "unsupported"],
      [pattern("namespace::*", `<assert test="1"/>`), "unsupported"],
      [`<xsl:function name="u:f" xpath-default-namespace="urn:u"/>`, "unsupported"],
    ];
    for (const [content, code] of cases) {
      const error = assertThrows(() => load(content), SchematronError);
      assertEquals([error.code, error.location, error.line], [code, "r/main.sch", 2], content);
    }
  });

  it("never lets a document choose a file", () => {
    const files = {
      "a.sch": schema(pattern("v", `<assert test="doc(if (. = 1) then 'one.xml' else .)"/>`)),
      "one.xml": "<a/>",
    };
    const asked = [];
    const rules = loadSchematronSync("a.sch", (location) => (asked.push(location), files[location]));
    files["2"] = "<b/>";
    assertEquals(rules.validateSync(values(1, 2)).issues.map(({ code, path }) => [code, path]), [[
      "rule_error",
      "/r/v[2]",
    ]]);
    assertEquals(asked, ["a.sch", "one.xml"]);
  });
});
