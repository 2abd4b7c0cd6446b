import { describe, it } from "@std/testing/bdd";
import { assertCodes, derived, load, root, XSI } from "./support.ts";

describe("elements", () => {
  it("hold text only where their type has room for it", () => {
    const child = '<sequence><element name="a" minOccurs="0"/></sequence>';
    assertCodes(load(root(child)), { "<r> <a/>\n</r>": "", "<r>x<a/>y</r>": "unexpected_text" });
    assertCodes(load(root(child, 'mixed="true"')), { "<r>x<a/>y</r>": "", "<r><b/></r>": "unexpected_element" });
    assertCodes(load(root("")), {
      "<r><!----></r>": "",
      "<r>\n </r>": "unexpected_text",
      "<r><a/></r>": "unexpected_element",
    });
    assertCodes(load('<element name="r" type="xs:int"/>'), {
      "<r>1<![CDATA[2]]><?pi?>&#51;</r>": "",
      "<r>1<!----> <!---->2</r>": "invalid_value",
      "<r>1<a/></r>": "unexpected_element",
    });
  });

  it("take a default when empty, and compare a fixed value by what it means", () => {
    const xsd = load(`<element name="d" type="xs:int" default="1"/><element name="f" type="xs:decimal" fixed="1.0"/>
      <element name="m" fixed="text"/>`);
    assertCodes(xsd, {
      "<d/>": "",
      "<d> </d>": "invalid_value",
      "<f/>": "",
      "<f>01</f>": "",
      "<f>2</f>": "invalid_value",
      "<m>text</m>": "",
      "<m>other</m>": "invalid_value",
      "<m><a/></m>": "unexpected_element",
    });
  });

  it("are nil only where that is allowed, and then empty", () => {
    assertCodes(load('<element name="n" type="xs:int" nillable="true"/><element name="s" type="xs:string"/>'), {
      [`<n ${XSI} xsi:nil="true"/>`]: "",
      [`<n ${XSI} xsi:nil="false"/>`]: "invalid_value",
      [`<n ${XSI} xsi:nil="true">1</n>`]: "unexpected_text",
      [`<n ${XSI} xsi:nil="yes">1</n>`]: "invalid_value",
      [`<s ${XSI} xsi:nil="false"/>`]: "invalid_nil",
    });
  });

  it("take an xsi:type that derives from the declared one in a way that is not blocked", () => {
    const xsd = load(`<complexType name="Shape" abstract="true"/><complexType name="Other"/>
      ${derived("Circle", "extension", "Shape", '<attribute name="radius" use="required"/>')}
      <element name="s" type="Shape"/><element name="b" type="Shape" block="extension"/><element name="d" type="xs:decimal"/>`);
    assertCodes(xsd, {
      "<s/>": "abstract_type",
      [`<s ${XSI} xsi:type="Circle" radius="1"/>`]: "",
      [`<s ${XSI} xsi:type="Circle"/>`]: "missing_attribute",
      [`<s ${XSI} xsi:type="Other"/>`]: "invalid_type",
      [`<s ${XSI} xsi:type="p:Circle"/>`]: "invalid_type",
      [`<b ${XSI} xsi:type="Circle" radius="1"/>`]: "invalid_type",
      [`<d ${XSI} xsi:type="xs:int">1.5</d>`]: "invalid_value",
      [`<undeclared ${XSI} xsi:type="xs:int">1</undeclared>`]: "",
    });
  });

  it("stand for the head of their substitution group", () => {
    const group = (block: string) =>
      load(`${root('<sequence><element ref="head"/></sequence>')}
      <element name="head" type="xs:decimal" abstract="true" block="${block}"/>
      <element name="same" substitutionGroup="head"/><element name="whole" type="xs:int" substitutionGroup="same"/>`);
    assertCodes(group(""), {
      "<r><whole>1</whole></r>": "",
      "<r><same>x</same></r>": "invalid_value",
      "<r><head>1</head></r>": "abstract_element",
    });
    assertCodes(group("restriction"), { "<r><same>1</same></r>": "", "<r><whole>1</whole></r>": "unexpected_element" });
    assertCodes(group("substitution"), { "<r><same>1</same></r>": "unexpected_element" });
  });

  it("resolve a name in a value by the prefixes in scope at its own element", () => {
    const xsd = load(root('<sequence><element name="q" type="xs:QName" maxOccurs="2"/></sequence>'));
    assertCodes(xsd, {
      '<r xmlns:p="u"><q>p:a</q></r>': "",
      '<r><q xmlns:p="u">p:a</q><q>p:a</q></r>': "invalid_value",
    });
  });

  it("match by namespace, however it is spelled or redeclared", () => {
    const xsd = load(
      root(
        '<sequence maxOccurs="unbounded"><element name="a" form="qualified"/><element name="a" type="xs:int"/></sequence>',
      ),
      'targetNamespace="u"',
    );
    assertCodes(xsd, {
      [`<p:r xmlns:p="u">${'<a xmlns="u">x</a><a>1</a><p:a/><a xmlns="">1</a>'.repeat(3000)}</p:r>`]: "",
      '<r xmlns="u"><a/><a>1</a></r>': "unexpected_element",
      "<r/>": "undeclared_element",
    });
  });
});

describe("attributes", () => {
  it("are required, optional, fixed or prohibited", () => {
    const xsd = load(`<attributeGroup name="G"><attribute name="id" use="required"/></attributeGroup>
      <complexType name="B"><attributeGroup ref="G"/><attribute name="v" type="xs:int" fixed="1"/><attribute name="old"/></complexType>
      ${derived("T", "restriction", "B", '<attribute name="old" use="prohibited"/>')}<element name="r" type="T"/>`);
    assertCodes(xsd, {
      [`<r id="" v="01" ${XSI} xsi:schemaLocation="u nowhere.xsd"/>`]: "",
      '<r v="2" old=""/>': "invalid_value unexpected_attribute missing_attribute",
    });
  });

  it("include those with the prefix xml, with no document for them", () => {
    const xsd = load(
      `<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
      ${root('<attribute ref="xml:lang"/><attribute ref="xml:space"/>')}`,
    );
    assertCodes(xsd, {
      '<r xml:lang="" xml:space="preserve"/>': "",
      '<r xml:space="keep" xml:base=""/>': "invalid_value unexpected_attribute",
    });
  });
});

describe("wildcards", () => {
  const withProcess = (process: string) =>
    load(`<element name="n" type="xs:int"/><attribute name="n" type="xs:int"/>
      ${root(`<sequence><any processContents="${process}"/></sequence><anyAttribute processContents="${process}"/>`)}`);
  const [declared, undeclared] = ['<r n="x"><n>x</n></r>', '<r u=""><u><n>x</n></u></r>'];

  it("check strictly, laxly or not at all", () => {
    assertCodes(withProcess("strict"), {
      [declared]: "invalid_value invalid_value",
      [undeclared]: "undeclared_attribute undeclared_element",
    });
    assertCodes(withProcess("lax"), { [declared]: "invalid_value invalid_value", [undeclared]: "invalid_value" });
    assertCodes(withProcess("skip"), { [declared]: "", [undeclared]: "" });
  });

  it("allow just their namespaces", () => {
    const allowing = (namespace: string) =>
      load(root(`<sequence><any namespace="${namespace}" processContents="skip"/></sequence>`), 'targetNamespace="t"');
    const [none, target, other] = ["", "t", "o"].map((uri) => `<r xmlns="t"><a xmlns="${uri}"/></r>`);
    assertCodes(allowing("##other"), { [none]: "unexpected_element", [target]: "unexpected_element", [other]: "" });
    assertCodes(allowing("##local o"), { [none]: "", [target]: "unexpected_element", [other]: "" });
  });
});

describe("identity constraints", () => {
  const constraint = (kind: string, selector: string, ...fields: string[]) =>
    `<${kind} name="${kind}" ${kind === "keyref" ? 'refer="key"' : ""}><selector xpath="${selector}"/>
    ${fields.map((field) => `<field xpath="${field}"/>`).join("")}</${kind}>`;
  const withConstraints = (ofRoot: string, ofGroup = "") =>
    load(`<complexType name="T">
      <choice minOccurs="0" maxOccurs="unbounded">
        <element ref="g"/><element name="a" type="T"/><element name="ref" type="T"/><element name="v" type="xs:decimal"/>
      </choice>
      <attribute name="n" type="xs:decimal"/><attribute name="s" type="xs:string"/><attribute name="d" default="x"/>
    </complexType><element name="r" type="T">${ofRoot}</element><element name="g" type="T">${ofGroup}</element>`);

  it("compare values, and not their spelling", () => {
    assertCodes(withConstraints(constraint("unique", ".//a", "@n|@s|v")), {
      '<r><a n="1"/><a s="1"/><a/><a/></r>': "",
      '<r><a n="1"/><g><a><v>1.0</v></a></g></r>': "duplicate_key",
      '<r><a n="1" s="2"/></r>': "invalid_key",
    });
  });

  it("want every field of a key, and count defaults", () => {
    assertCodes(withConstraints(constraint("key", "a", "@n", "@d")), {
      '<r><a n="1"/><a n="1" d="y"/><g><a/></g></r>': "",
      '<r><a n="1"/><a n="1" d="x"/></r>': "duplicate_key",
      "<r><a/></r>": "missing_key",
      '<r><a n="x"/></r>': "invalid_value",
    });
    assertCodes(withConstraints(constraint("key", "a", "g")), { "<r><a><g/></a></r>": "invalid_key" });
  });

  it("hold within each element that has them", () => {
    assertCodes(withConstraints("", constraint("key", "a", "@n") + constraint("keyref", "ref", "@n")), {
      '<r><g><ref n="1"/><a n="1"/><ref n="1"/></g><g><a n="1"/></g></r>': "",
      '<r><g><a n="1"/></g><g><ref n="1"/></g></r>': "unknown_key",
    });
  });

  it("let a reference reach the keys of descendants, unless two of them have the value", () => {
    assertCodes(withConstraints(constraint("keyref", "ref", "@n"), constraint("key", "a", "@n")), {
      '<r><ref n="2"/><g><a n="1"/></g><a><g><a n="2"/></g></a></r>': "",
      '<r><ref n="1"/><g><a n="1"/></g><g><a n="1"/></g></r>': "unknown_key",
      '<r><ref n="1"/><g><a n="1"/><g><a n="1"/></g><g><a n="1"/></g></g></r>': "",
    });
  });
});
