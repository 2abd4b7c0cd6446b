/** `deno bench` for the tree and XPath. A folder after `--` replaces the generated documents. */
import { parseXml, xpath } from "../mod.ts";
import { folderDocuments, MESSAGE, shapeDocuments } from "./harness/documents.ts";

for (const source of Deno.args[0] ? folderDocuments(Deno.args[0]) : [...shapeDocuments(), MESSAGE]) {
  const bytes = source.bytes();
  const document = parseXml(bytes);
  const group = `tree: ${source.name}, ${Math.round(bytes.length / 1024)} KiB`;
  const works = {
    "parseXml": () => parseXml(bytes),
    "xpath": () => xpath(document, "count(//*[@*][last()])"),
    "toString": () => document.toString(),
  };
  for (const [name, work] of Object.entries(works)) {
    Deno.bench({ name: `${source.name}: ${name}`, group, fn: () => void work() });
  }
}
