import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { seeded } from "../../bench/harness/documents.ts";
import { assertCodes, load, restricted, root } from "./support.ts";

/** The values, separated by `|`, are tried as text in one piece, as text in two, and as an attribute. */
function assertValues(type: string, valid: string, invalid: string, definitions = ""): void {
  const xsd = load(`<element name="v" type="${type}"/>${root(`<attribute name="a" type="${type}"/>`)}${definitions}`);
  for (const [values, expected] of [[valid, true], [invalid, false]] as const) {
    for (const value of values.split("|")) {
      for (const xml of [`<v>${value}</v>`, `<v><!---->${value}</v>`, `<r a="${value}"/>`]) {
        assertEquals(xsd.validateSync(xml).valid, expected, `${type} ${definitions}: ${xml}`);
      }
    }
  }
}

function facets(written: string): string {
  return written.split(" ").map((facet) => facet.replace(/(\w+)=(.*)/, '<$1 value="$2"/>')).join("");
}

describe("built-in types", () => {
  for (
    const [type, valid, invalid] of [
      ["boolean", "true|false|1|0| true ", "|True|yes|01"],
      ["decimal", "0|-1.50|+.5|5.|123456789012345678901234567890.1", "|.|-|1e3|1,5|1 2|1.2.3|٣"],
      ["integer", "0|-0|+7|007", "1.0|1.|x"],
      ["long", "9223372036854775807|-9223372036854775808", "9223372036854775808|-9223372036854775809"],
      ["unsignedByte", "0|255|-0", "256|-1"],
      ["negativeInteger", "-1", "0|-0"],
      ["double", "1|-1.5E-3|.5e+2|INF|-INF|NaN", "|+INF|inf|1e|e1|0x10|Infinity"],
      ["duration", "P1Y|-P1Y2M3DT4H5M6.7S|PT0S", "P|PT|P1YT|P1S|P1.5Y|P-1Y|P1M1Y"],
      ["date", "2024-02-29|2000-02-29|-0001-01-01|12024-01-31Z|2024-01-01+14:00", "2023-02-29|1900-02-29|2024-04-31"],
      ["date", "2024-12-31-13:59", "0000-01-01|02024-01-01|24-01-01|2024-1-1|2024-01-01+14:01"],
      [
        "dateTime",
        "2024-12-31T24:00:00|2024-12-31T23:59:59.123456Z",
        "2024-12-31|2024-12-31T24:00:01|2024-12-31T12:00",
      ],
      ["time", "00:00:00|24:00:00.0", "25:00:00|12:60:00|12:00:60|12:00:00."],
      ["gYearMonth", "2024-12", "2024-13"],
      ["gYear", "2024|-2024Z", "24"],
      ["gMonthDay", "--02-29", "--02-30"],
      ["gDay", "---31", "---32"],
      ["gMonth", "--12", "--12--"],
      ["hexBinary", "|0aFF", "0|0g"],
      ["base64Binary", "|QQ==|QUI=|QU JD|QQ= =", "Q|QR==|QUJ=|QQ==QQ==|QU-D"],
      ["anyURI", "|http://a/b?c#d|../a b|urn:é|%20", "%2|a#b#c|:a|1:a"],
      ["QName", "a|xml:a", "|p:a|a:|1"],
      ["language", "en|de-CH-1996", "|englishlanguage|en_GB"],
      ["NCName", "a.b-é| a ", "|a:b|1a|a b"],
      ["NMTOKENS", "1 a:b", "|a,b"],
    ]
  ) it(`${type} takes ${valid}`, () => assertValues(`xs:${type}`, valid, invalid));
});

describe("facets", () => {
  for (
    const [base, written, valid, invalid] of [
      ["string", "length=2", "ab|🌲🌲|a |&amp;&lt;", "a|🌲|abc"],
      ["token", "minLength=2 maxLength=3", "ab| a  b ", " a |abcd"],
      ["string", "whiteSpace=collapse enumeration=a enumeration=b", "a| b ", "|c|a b"],
      ["string", "pattern=a+ pattern=b+", "aa|b", "ab| a"],
      ["base64Binary", "length=2", "QUI=", "QQ==|QUJD"],
      ["NMTOKENS", "maxLength=2", "a b", "a b c"],
      ["decimal", "totalDigits=3 fractionDigits=2", "123|1.20000|0001.23", "1234|0.001|12.34"],
      ["decimal", "enumeration=1.0", "1|+01.00", "1.01"],
      ["decimal", "maxInclusive=0.1", "0.1|0.09999999999999999999", "0.10000000000000000001"],
      ["decimal", "minExclusive=0.09999999999999999999", "0.1", "0.09999999999999999999|0.09"],
      ["byte", "minExclusive=-5 maxExclusive=5", "-4|4", "-5|5|-128|127"],
      ["float", "maxInclusive=1", "1|1.00000001|-INF", "1.1|INF|NaN"],
      [
        "dateTime",
        "enumeration=2024-01-01T00:00:00Z",
        "2023-12-31T24:00:00Z|2024-01-01T01:00:00+01:00",
        "2024-01-01T00:00:00",
      ],
      [
        "dateTime",
        "maxExclusive=2024-01-02T00:00:00Z",
        "2024-01-01T09:59:59",
        "2024-01-01T10:00:00|2024-01-02T00:00:00Z",
      ],
      ["duration", "maxInclusive=P1M", "P27D|P1M|-P1Y", "P30D|P32D"],
      ["duration", "enumeration=P1Y1D", "P12MT24H", "P366D"],
    ]
  ) {
    it(`${base} with ${written}`, () =>
      assertValues("T", valid, invalid, restricted("T", `xs:${base}`, facets(written))));
  }

  it("adds up the patterns of a derivation", () => {
    const types = restricted("B", "xs:string", facets("pattern=a.*")) + restricted("T", "B", facets("pattern=.*z"));
    assertValues("T", "az", "a|z", types);
  });

  it("checks the items of a list, and takes the first member of a union that fits", () => {
    const types = `<simpleType name="U"><union memberTypes="xs:int xs:date"/></simpleType>
      <simpleType name="L"><list itemType="U"/></simpleType>`;
    assertValues("L", "|1 2024-01-01", "1 x", types);
    assertValues("T", "01  2", "2 1|1", types + restricted("T", "L", '<enumeration value="1 2"/>'));
  });

  it("agrees with whole-number arithmetic on seeded decimals near their bounds", () => {
    const random = seeded(7);
    const write = (units: bigint, places: number) =>
      `${units < 0 ? "-" : ""}${
        `${units < 0 ? -units : units}`.padStart(places + 1, "0").replace(RegExp(`(?=.{${places}}$)`), ".")
      }`;
    for (let round = 0; round < 150; round++) {
      const places = random(18);
      const bound = BigInt(Array.from({ length: 1 + random(18) }, () => random(10)).join("")) * (random(2) ? 1n : -1n);
      const [name, first] =
        ([["minInclusive", 0], ["minExclusive", 1], ["maxExclusive", 0], ["maxInclusive", 1]] as const)[round % 4];
      const near = [-1n, 0n, 1n].map((step) => write(bound + step, places));
      const [below, above] = [near.slice(0, first + 1).join("|"), near.slice(first + 1).join("|")];
      const type = restricted("T", "xs:decimal", facets(`${name}=${near[1]}`));
      assertValues("T", name.startsWith("min") ? above : below, name.startsWith("min") ? below : above, type);
    }
  });

  it("knows the same days as Date", () => {
    const xsd = load('<element name="v" type="xs:date"/>');
    for (const year of [1900, 2000, 2023, 2024]) {
      for (let month = 1; month <= 12; month++) {
        for (let day = 28; day <= 32; day++) {
          const exists = new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
          assertEquals(xsd.validateSync(`<v>${year}-${`${month}`.padStart(2, "0")}-${day}</v>`).valid, exists);
        }
      }
    }
  });
});

describe("a very long value", () => {
  it("is checked like any other", () => {
    assertEquals(load('<element name="v" type="xs:QName"/>').validateSync(`<v>${"森".repeat(1e7)}</v>`).valid, true);
  });
});

describe("IDs and entities", () => {
  const attributes = '<attribute name="id" type="xs:ID"/><attribute name="to" type="xs:IDREFS"/>';
  const xsd = load(root(`<sequence><element ref="r" minOccurs="0" maxOccurs="9"/></sequence>${attributes}
    <attribute name="file" type="xs:ENTITY"/>`));

  it("wants each ID once, and one for each reference, before or after it", () => {
    assertCodes(xsd, {
      '<r id="a" to="b"><r id="b" to="a b"/></r>': "",
      '<r id="a"><r id=" a"/></r>': "duplicate_id",
      '<r id="a" to="a c d"/>': "unknown_id unknown_id",
    });
  });

  it("keeps the IDs of each document of a sequence apart", () => {
    const { issues } = xsd.validateSync('<r id="a"/><r id="a"/><r to="a"/>', { documentMode: "sequence" });
    assertEquals(issues.map(({ code, path }) => `${code} ${path}`), ["unknown_id /r[3]/@to"]);
  });

  it("wants an entity to be declared with NDATA", () => {
    const doctype = '<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY photo SYSTEM "p" NDATA n><!ENTITY text "t">]>';
    assertCodes(xsd, {
      [`${doctype}<r file="photo"/>`]: "",
      [`${doctype}<r file="text"/>`]: "invalid_value",
      '<r file="photo"/>': "invalid_value",
    });
  });
});
