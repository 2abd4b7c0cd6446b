import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { loadXsd, loadXsdSync } from "../../src/xsd/mod.ts";
import { assertCodes, assertRefused, derived, load, loadFiles, restricted, root, schema, wsdl } from "./support.ts";

function loadHearing(files, lenient = false) {
  const warnings = [];
  const xsd = loadXsdSync(Object.keys(files)[0], (location) => files[location], {
    lenient,
    onWarning: ({ code, location }) => warnings.push(`${code} ${location}`),
  });
  return { xsd, warnings };
}

const withPattern = (pattern) =>
  `<element name="v" type="T"/>${restricted("T", "xs:string", `<pattern value="${pattern}"/>`)}`;

describe("schemas that other validators take", () => {
  it("restrict a head to an abstract member of its group", () => {
    const heads = '<element name="a" abstract="true"/><element name="b" abstract="true" substitutionGroup="a"/>';
    const types = '<complexType name="A"><sequence><element ref="a"/></sequence></complexType>' +
      derived("B", "restriction", "A", '<sequence><element ref="b"/></sequence>') + '<element name="r" type="B"/>';
    assertCodes(
      load(`${heads}<element name="c" substitutionGroup="b"/><element name="d" substitutionGroup="a"/>${types}`),
      {
        "<r><c/></r>": "",
        "<r><b/></r>": "abstract_element",
        "<r><d/></r>": "unexpected_element",
      },
    );
    assertCodes(load(heads + types), { "<r><b/></r>": "abstract_element" });
  });

  it("have a choice whose parts may not occur", () => {
    const none = '<choice><element name="a" minOccurs="0" maxOccurs="0"/></choice>';
    const expected = { "<r><b/></r>": "", "<r><a/><b/></r>": "unexpected_element" };
    assertCodes(load(root(`<sequence>${none}<element name="b"/></sequence>`)), expected);
    const optional = '<choice><element name="a" minOccurs="0"/></choice>';
    assertCodes(
      load(
        `<complexType name="A"><sequence>${optional}<element name="b"/></sequence></complexType><element name="r" type="B"/>` +
          derived("B", "restriction", "A", `<sequence>${none}<element name="b"/></sequence>`),
      ),
      expected,
    );
    assertCodes(
      loadFiles({
        "main.xsd": schema(`<redefine schemaLocation="base.xsd"><group name="g">${none}</group></redefine>`),
        "base.xsd": schema(
          `<group name="g">${optional}</group>${root('<sequence><group ref="g"/><element name="b"/></sequence>')}`,
        ),
      }),
      expected,
    );
  });

  it("escape any mark in a pattern", () => {
    assertCodes(load(withPattern("\\$\\{[^\\}\\/]+\\}\\#")), { "<v>${a}#</v>": "", "<v>${/}#</v>": "invalid_value" });
  });

  it("check xml:lang under a wildcard only if they import its namespace", () => {
    const body = root('<anyAttribute processContents="lax"/>');
    assertCodes(load(body), { '<r xml:lang="en_US"/>': "" });
    assertCodes(load(`<import namespace="http://www.w3.org/XML/1998/namespace"/>${body}`), {
      '<r xml:lang="en_US"/>': "invalid_value",
    });
  });

  it("import a namespace from a second file, whose faults count only if they are used", () => {
    const files = (type, faulty) => ({
      "main.xsd": schema(
        `<import namespace="o" schemaLocation="1.xsd"/><import namespace="o" schemaLocation="2.xsd"/><element name="v" type="o:${type}"/>`,
        'xmlns:o="o"',
      ),
      "1.xsd": schema(restricted("One", "xs:int"), 'targetNamespace="o"'),
      "2.xsd": schema(faulty + restricted("Two", "xs:int"), 'targetNamespace="o"'),
    });
    for (const faulty of [restricted("Bad", "xs:nope"), '<simpleType name="Bad"/>']) {
      const { xsd, warnings } = loadHearing(files("Two", faulty));
      assertCodes(xsd, { "<v>1</v>": "", "<v>x</v>": "invalid_value" });
      assertEquals(warnings.map((warning) => warning.split(" ")[1]), ["2.xsd"]);
      assertThrows(() => loadFiles(files("Bad", faulty)));
    }
    assertEquals(assertRefused(() => loadFiles(files("Bad", restricted("Bad", "xs:nope"))), /nope/).location, "2.xsd");
  });
});

describe("the options of loading", () => {
  it("tell of each document that read did not have, once", async () => {
    const main = schema('<import namespace="o" schemaLocation="o.xsd"/><include schemaLocation="i.xsd"/>'.repeat(2));
    const heard = [];
    await loadXsd("main.xsd", (location) => location === "main.xsd" ? main : undefined, {
      onWarning: ({ code, unread, location, line }) => heard.push([code, unread, location, line]),
    });
    assertEquals(heard, [["unread_schema", "o.xsd", "main.xsd", 1], ["unread_schema", "i.xsd", "main.xsd", 1]]);
  });

  for (
    const [code, body, documents] of [
      [
        "invalid_derivation",
        '<complexType name="A"/><element name="r" type="B"/>' +
        derived("B", "restriction", "A", '<sequence><element name="b"/></sequence>'),
        { "<r><b/></r>": "", "<r/>": "missing_element" },
      ],
      [
        "ambiguous_content",
        root(
          '<sequence><element name="a" type="xs:int" minOccurs="0"/><any processContents="skip" minOccurs="0"/></sequence>',
        ),
        { "<r><a>1</a><b/></r>": "", "<r><a>x</a></r>": "invalid_value" },
      ],
      ["invalid_schema", withPattern("[a-c-e]"), { "<v>-</v>": "", "<v>d</v>": "invalid_value" }],
    ]
  ) {
    it(`let ${code} pass under lenient`, () => {
      assertEquals(assertRefused(() => load(body), /the option lenient accepts this/).code, code);
      const { xsd, warnings } = loadHearing({ "main.xsd": schema(body) }, true);
      assertEquals(warnings, [`${code} main.xsd`]);
      assertCodes(xsd, documents);
    });
  }

  it("let no other fault pass", () => {
    assertRefused(() => loadHearing({ "main.xsd": schema('<element name="a" type="B"/>') }, true), /not defined/);
  });
});

describe("a WSDL", () => {
  const types = schema(restricted("T", "xs:int"), 'targetNamespace="t" id="t"');
  const elements = (imports) => schema(`${imports}<element name="v" type="t:T"/>`);
  const expected = { "<v>1</v>": "", "<v>x</v>": "invalid_value" };

  for (const version of [1, 2]) {
    it(`of version ${version} gives its schemas, with the prefixes of its root`, () => {
      for (const imports of ['<import namespace="t"/>', '<import namespace="t" schemaLocation="#t"/>', ""]) {
        const { xsd, warnings } = loadHearing({ "a.wsdl": wsdl(elements(imports) + types, "", version) });
        assertCodes(xsd, expected);
        assertEquals(warnings, []);
      }
    });
  }

  it("brings the WSDLs and schemas that it imports, which may repeat a schema", () => {
    const link = (location) => `<import namespace="t" location="${location}"/>`;
    const own = elements('<import namespace="t"/>');
    assertCodes(loadFiles({ "a.wsdl": wsdl(own, link("t.xsd")), "t.xsd": types }), expected);
    assertCodes(
      loadFiles({ "a.wsdl": wsdl(types, link("b/b.wsdl")), "b/b.wsdl": wsdl(own + types, link("../a.wsdl")) }),
      expected,
    );
    assertCodes(
      loadFiles({
        "a.wsdl": wsdl('<xs:import schemaLocation="v.xsd"/>' + types, "", 2),
        "v.xsd": own.replace(">", ' xmlns:t="t">'),
      }),
      expected,
    );
  });

  it("must lead to a schema", () => {
    assertRefused(() => loadFiles({ "a.wsdl": wsdl("") }), /no schema/);
    assertRefused(
      () => loadFiles({ "a.wsdl": wsdl("", '<import location="b.wsdl"/>') }),
      /"b.wsdl", which could not be read/,
    );
  });
});

describe("maxIssues", () => {
  it("sets how many issues are listed, with a syntax error as the last", () => {
    const xsd = load(root('<sequence><element name="n" type="xs:int" maxOccurs="unbounded"/></sequence>'));
    const summary = (end, maxIssues) => {
      const { issues, omitted } = xsd.validateSync(`<r>${"<n/>".repeat(150)}${end}`, { maxIssues });
      return [issues.length, omitted, issues.at(-1).code === "invalid_value"];
    };
    assertEquals([summary("</r>", Infinity), summary("</r>", 2), summary("</x>", 1)], [[150, 0, true], [2, 148, true], [
      1,
      150,
      false,
    ]]);
    assertThrows(() => summary("</r>", 0), TypeError, "maxIssues");
  });
});
