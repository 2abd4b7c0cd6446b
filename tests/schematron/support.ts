import { loadSchematronSync } from "../../src/schematron/mod.ts";

export const SCH = `xmlns="http://purl.oclc.org/dsdl/schematron"`;

export const schema = (content, binding = "xslt2") =>
  `<schema ${SCH} xmlns:xsl="http://www.w3.org/1999/XSL/Transform" queryBinding="${binding}">
<ns prefix="u" uri="urn:u"/>${content}</schema>`;

export const pattern = (context, content) => `<pattern><rule context="${context}">${content}</rule></pattern>`;

export const load = (content, files = {}, options = {}) =>
  loadSchematronSync("r/main.sch", (location) => ({ "r/main.sch": schema(content), ...files })[location], options);

export const messages = (rules, xml) => rules.validateSync(xml).issues.map(({ message }) => message);

/** Reports the value of an expression at each element `v`. */
export const showing = (expression) =>
  pattern("v", `<report test="true()"><value-of select="${expression}"/></report>`);

export const values = (...texts) => `<r>${texts.map((text) => `<v>${text}</v>`).join("")}</r>`;
