/** A made-up bank statement and its schema, in the style of real ones: deep nesting, short values, many facets. */
import { type Random, type Shape, words } from "../harness/documents.ts";

function restricted(name: string, base: string, facets: Record<string, string | number | string[]>): string {
  const children = Object.entries(facets).flatMap(([facet, values]) =>
    [values].flat().map((value) => `<xs:${facet} value="${value}"/>`)
  );
  return `<xs:simpleType name="${name}"><xs:restriction base="${base}">${
    children.join("")
  }</xs:restriction></xs:simpleType>`;
}

/** `children` lists elements as `Name:Type`, followed by `?` for an optional one or `*` for any number. */
function grouped(name: string, kind: string, children: string): string {
  const elements = [...children.matchAll(/(\w+):([\w:]+)([?*]?)/g)].map(([, child, type, count]) =>
    `<xs:element name="${child}" type="${type}"${count && ' minOccurs="0"'}${
      count === "*" ? ' maxOccurs="unbounded"' : ""
    }/>`
  );
  return `<xs:complexType name="${name}"><xs:${kind}>${elements.join("")}</xs:${kind}></xs:complexType>`;
}

/** `constraints` are identity constraints of the root, in which the prefix of the statement is `s`. */
export function statementSchema(constraints = ""): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:example:statement"
    xmlns:s="urn:example:statement" targetNamespace="urn:example:statement" elementFormDefault="qualified">
  <xs:element name="Statement" type="Statement">${constraints}</xs:element>
  <xs:complexType name="Amount"><xs:simpleContent><xs:extension base="Money">
    <xs:attribute name="Ccy" type="Currency" use="required"/>
  </xs:extension></xs:simpleContent></xs:complexType>
  ${
    [
      grouped("Statement", "sequence", "Id:Text35 Created:xs:dateTime Entry:Entry*"),
      grouped(
        "Entry",
        "sequence",
        "Ref:Text35 Undoes:Text35? Amt:Amount Side:Side Batch:xs:boolean? Booked:When Details:Details*",
      ),
      grouped("When", "choice", "Dt:xs:date DtTm:xs:dateTime"),
      grouped("Details", "sequence", "Count:xs:unsignedInt? Debtor:Party? Creditor:Party? Note:Text140*"),
      grouped("Party", "sequence", "Nm:Text140 Address:Address? Iban:Iban Bic:Bic?"),
      grouped("Address", "sequence", "Street:Text140? Town:Text35? Ctry:Country"),
      restricted("Text35", "xs:string", { minLength: 1, maxLength: 35 }),
      restricted("Text140", "xs:string", { minLength: 1, maxLength: 140 }),
      restricted("Money", "xs:decimal", { minInclusive: 0, fractionDigits: 5, totalDigits: 18 }),
      restricted("Side", "xs:string", { enumeration: ["CREDIT", "DEBIT"] }),
      restricted("Currency", "xs:string", { pattern: "[A-Z]{3}" }),
      restricted("Country", "xs:string", { pattern: "[A-Z]{2}" }),
      restricted("Iban", "xs:string", { pattern: "[A-Z]{2}[0-9]{2}[a-zA-Z0-9]{1,30}" }),
      restricted("Bic", "xs:string", { pattern: "[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?" }),
    ].join("\n")
  }
</xs:schema>`;
}

export const STATEMENT_KEYS = `
  <xs:key name="entry"><xs:selector xpath="s:Entry"/><xs:field xpath="s:Ref"/></xs:key>
  <xs:keyref name="undone" refer="entry"><xs:selector xpath="s:Entry"/><xs:field xpath="s:Undoes"/></xs:keyref>`;

function party(random: Random, role: string): string {
  const address = `
        <Address>
          <Street>${words(random, 2)} ${random(200)}</Street>
          <Town>${words(random, 1)}</Town>
          <Ctry>${["DE", "NL", "FR"][random(3)]}</Ctry>
        </Address>`;
  return `<${role}>
        <Nm>${words(random, 2)}${random(10) ? "" : " &amp; Söhne"}</Nm>${random(2) ? address : ""}
        <Iban>NL${10 + random(90)}BANK${1e9 + random(1e9)}</Iban>${random(2) ? "\n        <Bic>BANKNL2A</Bic>" : ""}
      </${role}>`;
}

export const STATEMENT: Shape = {
  head: `<Statement xmlns="urn:example:statement">\n  <Id>S-1</Id>\n  <Created>2024-12-31T23:59:00Z</Created>\n`,
  item: (random, index) =>
    `  <Entry>
    <Ref>E-${index}</Ref>${random(4) ? "" : `\n    <Undoes>E-${random(index + 1)}</Undoes>`}
    <Amt Ccy="EUR">${random(100_000)}.${10 + random(90)}</Amt>
    <Side>${random(2) ? "CREDIT" : "DEBIT"}</Side>${random(2) ? "\n    <Batch>false</Batch>" : ""}
    <Booked>
      <Dt>2024-${10 + random(3)}-${10 + random(21)}</Dt>
    </Booked>
    <Details>
      <Count>${random(50)}</Count>
      ${party(random, random(2) ? "Debtor" : "Creditor")}
      <Note>${words(random, 2 + random(8))}</Note>
    </Details>
  </Entry>\n`,
  tail: "</Statement>\n",
};
