/** The XML declaration, comments, instructions and the DOCTYPE. Each function checks and writes one production. */

import { isNcName, isQName, isSpace } from "../syntax/chars.ts";
import { internalSubsetFault } from "../syntax/doctype.ts";
import { quote } from "../syntax/fault.ts";
import type { Encoding } from "./encodings.ts";
import { asText, cannotUse, cannotWrite } from "./error.ts";
import type { Escaper } from "./escape.ts";
import type { XmlDocType } from "./types.ts";

/** XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>' */
export function xmlDecl(version: string, encoding: Encoding, standalone: boolean | string | undefined): string {
  if (typeof version !== "string" || !/^1\.[0-9]+$/.test(version)) {
    throw cannotUse("version", version, `it must be a string such as "1.0"`);
  }
  const word = standalone === true ? "yes" : standalone === false ? "no" : standalone;
  if (word !== undefined && word !== "yes" && word !== "no") {
    throw cannotUse("standalone", standalone, `it must be true, false, "yes" or "no"`);
  }
  const sdDecl = word === undefined ? "" : ` standalone="${word}"`;
  return `<?xml version="${version}" encoding="${encoding}"${sdDecl}?>`;
}

/** Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->' */
export function comment(given: string, escaper: Escaper): string {
  const what = "a comment";
  const text = escaper.literal(asText(given, what), what);
  if (text.includes("--")) throw cannotWrite(what, `it holds "--"`);
  if (text.endsWith("-")) throw cannotWrite(what, `it ends in "-"`);
  return `<!--${text}-->`;
}

/** PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>' */
export function instruction(target: string, given: string, escaper: Escaper): string {
  const what = `instruction ${quote(target)}`;
  if (typeof target !== "string" || !isNcName(target)) {
    throw cannotWrite(what, "its target is not a valid XML name", "invalid_name");
  }
  if (target.toLowerCase() === "xml") {
    throw cannotWrite(what, "that target is reserved; use writeStartDocument()", "invalid_name");
  }
  const data = escaper.literal(asText(given, what), what);
  if (data.includes("?>")) throw cannotWrite(what, `its data holds "?>"`);
  if (isSpace(data.charCodeAt(0))) throw cannotWrite(what, "white space at the start of its data would not read back");
  return `<?${escaper.literal(target, what)}${data && ` ${data}`}?>`;
}

const DOCTYPE = "the DOCTYPE";

/** doctypedecl ::= '<!DOCTYPE' S QName (S ExternalID)? S? ('[' intSubset ']' S?)? '>' */
export function doctypeDecl(doctype: XmlDocType, standalone: boolean, escaper: Escaper): string {
  const name = doctype?.name;
  if (typeof name !== "string" || !isQName(name)) {
    throw cannotWrite(DOCTYPE, `${quote(name)} is not a valid XML name`, "invalid_name");
  }
  const external = externalId(doctype, escaper);
  const start = `<!DOCTYPE ${escaper.literal(name, DOCTYPE)}${external}`;
  if (doctype.internalSubset === undefined) return `${start}>`;
  const subset = escaper.markup(asText(doctype.internalSubset, DOCTYPE), DOCTYPE);
  const fault = internalSubsetFault(subset, external !== "", standalone);
  if (fault !== undefined) throw cannotWrite("the internal subset", fault, "invalid_xml");
  return `${start} [${subset}]>`;
}

/** ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral */
function externalId({ publicId, systemId }: XmlDocType, escaper: Escaper): string {
  if (systemId === undefined) {
    if (publicId === undefined) return "";
    throw cannotWrite(DOCTYPE, "a publicId needs a systemId");
  }
  const system = systemLiteral(escaper.literal(asText(systemId, DOCTYPE), DOCTYPE));
  return publicId === undefined ? ` SYSTEM ${system}` : ` PUBLIC ${pubidLiteral(asText(publicId, DOCTYPE))} ${system}`;
}

/** SystemLiteral ::= ('"' [^"]* '"') | ("'" [^']* "'") */
function systemLiteral(id: string): string {
  if (!id.includes('"')) return `"${id}"`;
  if (!id.includes("'")) return `'${id}'`;
  throw cannotWrite(DOCTYPE, "its systemId holds both kinds of quotation mark");
}

/** PubidChar ::= #x20 | #xD | #xA | [a-zA-Z0-9] | [-'()+,./:=?;!*#@$_%] */
function pubidLiteral(id: string): string {
  const stray = /[^ \r\n\w\-'()+,./:=?;!*#@$%]/u.exec(id);
  if (stray) throw cannotWrite(DOCTYPE, `a publicId cannot hold ${quote(stray[0])}`);
  return `"${id}"`;
}
