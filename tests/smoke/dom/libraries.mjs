// Uses real libraries that depend on xmldom, and prints what each gives. Its argument is a pair of keys, as JSON.
import { SAML } from "@node-saml/node-saml";
import { gpx, kml } from "@tmcw/togeojson";
import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import Docxtemplater from "docxtemplater";
import mammoth from "mammoth";
import { Buffer } from "node:buffer";
import process from "node:process";
import PizZip from "pizzip";
import * as plist from "plist";
import { SignedXml } from "xml-crypto";
import xpath from "xpath";

const { publicKey, privateKey } = JSON.parse(process.argv[2]);
const parse = (xml) => new DOMParser().parseFromString(xml, "text/xml");
const DECLARATION = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`;
const OFFICE = "http://schemas.openxmlformats.org";

function wordFile() {
  const run = (text, style = "") => `<w:r><w:rPr>${style}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const relationships = (type, target, rest = "") =>
    `<Relationships xmlns="${OFFICE}/package/2006/relationships"><Relationship Id="r1" ` +
    `Type="${OFFICE}/officeDocument/2006/relationships/${type}" Target="${target}" ${rest}/></Relationships>`;
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${OFFICE}/package/2006/content-types">
      <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
      <Override PartName="/word/document.xml"
        ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`,
    "_rels/.rels": relationships("officeDocument", "word/document.xml"),
    "word/_rels/document.xml.rels": relationships("hyperlink", "https://example.com/?a&amp;b", `TargetMode="External"`),
    "word/document.xml": `<w:document xmlns:w="${OFFICE}/wordprocessingml/2006/main"
      xmlns:r="${OFFICE}/officeDocument/2006/relationships"><w:body>
      <w:p>${run("Sow {", "<w:b/>")}${run("seed} &amp; wait")}<w:hyperlink r:id="r1">${run("é")}</w:hyperlink></w:p>
      <w:tbl><w:tr><w:tc><w:p>${run("{#beds}{name}{/beds}")}</w:p></w:tc></w:tr></w:tbl></w:body></w:document>`,
  };
  const zip = new PizZip();
  for (const [path, xml] of Object.entries(parts)) zip.file(path, `${DECLARATION}\r\n${xml}`);
  return zip;
}

const RESPONSE =
  `<p:Response xmlns:p="urn:oasis:names:tc:SAML:2.0:protocol" xmlns:s="urn:oasis:names:tc:SAML:2.0:assertion"
  ID="r" Version="2.0"><s:Issuer>garden</s:Issuer>
  <p:Status><p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></p:Status>
  <s:Assertion ID="a" Version="2.0" IssueInstant="2024-01-01T00:00:00Z"><s:Issuer>garden</s:Issuer>
    <s:Subject><s:NameID>guest<!-- a note -->@example.com</s:NameID></s:Subject>
    <s:AttributeStatement><s:Attribute Name="role"><s:AttributeValue><![CDATA[a<b]]> é</s:AttributeValue></s:Attribute>
    </s:AttributeStatement></s:Assertion></p:Response>`;

function sign(xml, element, canonicalizationAlgorithm = "http://www.w3.org/2001/10/xml-exc-c14n#") {
  const signatureAlgorithm = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256";
  const signer = new SignedXml({ privateKey, canonicalizationAlgorithm, signatureAlgorithm });
  const path = `//*[local-name() = '${element}']`;
  signer.addReference({
    xpath: path,
    transforms: ["http://www.w3.org/2000/09/xmldsig#enveloped-signature", canonicalizationAlgorithm],
    digestAlgorithm: "http://www.w3.org/2001/04/xmlenc#sha256",
  });
  signer.computeSignature(xml, { prefix: "ds", location: { reference: `${path}/*[1]`, action: "after" } });
  return signer.getSignedXml();
}

function verify(xml) {
  const verifier = new SignedXml({ publicCert: publicKey });
  verifier.loadSignature(xpath.select1("//*[local-name() = 'Signature']", parse(xml)));
  return verifier.checkSignature(xml);
}

const changed = (xml) => xml.replace("guest", "admin");

const USES = {
  async mammoth() {
    const { value, messages } = await mammoth.convertToHtml({ buffer: wordFile().generate({ type: "nodebuffer" }) });
    const embedded = await mammoth.embedStyleMap({ buffer: wordFile().generate({ type: "nodebuffer" }) }, "b => em");
    return [value, messages, (await mammoth.convertToHtml({ buffer: embedded.toBuffer() })).value];
  },
  docxtemplater() {
    const template = new Docxtemplater(wordFile(), { paragraphLoop: true });
    template.render({ seed: "<kale>", beds: [{ name: "north" }, { name: "south" }] });
    const files = template.getZip().file(/./);
    // xmldom keeps the line end after the declaration, and the standard does not.
    return files.map((file) => [file.name, file.asText().replace(/\?>\s+/, "?>")]);
  },
  plist() {
    const built = plist.build({ name: "a & b", empty: "", sizes: [1, 2.5, true], sown: new Date(0), inner: { k: {} } });
    return [
      plist.parse(built),
      plist.parse(`<plist><!-- c --><array> <string><![CDATA[<x>]]></string></array></plist>`),
    ];
  },
  "@tmcw/togeojson": () => [
    gpx(
      parse(
        `<gpx xmlns="http://www.topografix.com/GPX/1/1" xmlns:t="http://www.garmin.com/xmlschemas/TrackPointExtension/v1">
      <wpt lat="1" lon="2"><name>gate</name></wpt><trk><name>walk</name><trkseg>${
          [1, 2, 3].map((n) =>
            `<trkpt lat="${n}" lon="5"><ele>${n}</ele><time>2024-01-0${n}T00:00:00Z</time>
        <extensions><t:TrackPointExtension><t:hr>9${n}</t:hr></t:TrackPointExtension></extensions></trkpt>`
          ).join("")
        }</trkseg></trk></gpx>`,
      ),
    ),
    kml(parse(`<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Style id="s"><LineStyle><color>ff0000ff</color>
      </LineStyle></Style><Placemark id="p"><styleUrl>#s</styleUrl><description><![CDATA[<b>bed</b>]]></description>
      <ExtendedData><Data name="soil"><value>clay</value></Data></ExtendedData>
      <LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Document></kml>`)),
  ],
  xpath() {
    const select = xpath.useNamespaces({ s: "urn:oasis:names:tc:SAML:2.0:assertion" });
    const paths = [
      "//s:Issuer",
      "//@*",
      "count(//*)",
      "string(//s:NameID)",
      "//comment()",
      "//s:Subject/preceding::*",
      "//s:AttributeValue/text()",
      "count(//s:Subject/namespace::*)",
      "name(//s:NameID/ancestor::*[2])",
    ];
    const show = (found) => found.nodeType === 1 ? [found.nodeName, found.textContent] : String(found);
    return [
      ...paths.map((path) => [select(path, parse(RESPONSE))].flat().map(show)),
      new XMLSerializer().serializeToString(parse(RESPONSE)),
    ];
  },
  "xml-crypto"() {
    const signed = [
      sign(RESPONSE, "Assertion"),
      sign(RESPONSE, "Assertion", "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"),
    ];
    return { signed, accepted: signed.every(verify), refused: !signed.map(changed).some(verify) };
  },
  async "@node-saml/node-saml"() {
    const options = { idpCert: publicKey, issuer: "shed", callbackUrl: "https://example.com/", audience: false };
    const saml = new SAML({ ...options, wantAuthnResponseSigned: false });
    const read = (xml) => saml.validatePostResponseAsync({ SAMLResponse: Buffer.from(xml).toString("base64") });
    const signed = sign(RESPONSE, "Assertion");
    const { profile } = await read(signed);
    const [forged, broken] = await Promise.allSettled([read(changed(signed)), read(signed.slice(0, -3))]);
    const refused = forged.status === "rejected" && broken.status === "rejected";
    return { profile, accepted: profile.nameID === "guest@example.com", refused, reason: forged.reason?.message };
  },
};

const results = { hasSelectors: "querySelector" in parse("<a/>") };
for (const [name, use] of Object.entries(USES)) results[name] = await use();
console.log(JSON.stringify(results));
