/** Writes and loads small schemas. The benchmarks use it too, so it asserts nothing. */
import { loadXsdSync, type Xsd } from "../../src/xsd/mod.ts";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';

/** A schema document. In `body`, the elements of XML Schema are written without their prefix. */
export function schema(body: string, attributes = ""): string {
  const prefixed = body.replace(/<(\/?)(?=[a-z]\w*[\s/>])/g, "<$1xs:");
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${prefixed}</xs:schema>`;
}

/** A WSDL that declares the prefixes `xs` and `t`. */
export function wsdl(types: string, imports = "", version = 1): string {
  const [name, namespace] = version === 1
    ? ["definitions", "http://schemas.xmlsoap.org/wsdl/"]
    : ["description", "http://www.w3.org/ns/wsdl"];
  const bare = types.replaceAll(/<xs:schema xmlns:xs="[^"]*"/g, '<xs:schema xmlns=""');
  return `<${name} xmlns="${namespace}" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="t">
    <documentation>Any <xs:schema>text</xs:schema></documentation>${imports}<types>${bare}</types><service/></${name}>`;
}

/** Loads the first of these documents. */
export function loadFiles(files: Record<string, string>): Xsd {
  return loadXsdSync(Object.keys(files)[0], (location) => files[location]);
}

export function load(body: string, attributes?: string): Xsd {
  return loadFiles({ "main.xsd": schema(body, attributes) });
}

/** Declares an element `r` whose complex type contains `content`. */
export function root(content: string, attributes = ""): string {
  return `<element name="r"><complexType ${attributes}>${content}</complexType></element>`;
}

export function restricted(name: string, base: string, facets = ""): string {
  return `<simpleType name="${name}"><restriction base="${base}">${facets}</restriction></simpleType>`;
}

export function derived(name: string, how: string, base: string, content = "", attributes = ""): string {
  const body = `<complexContent><${how} base="${base}">${content}</${how}></complexContent>`;
  return `<complexType name="${name}" ${attributes}>${body}</complexType>`;
}
