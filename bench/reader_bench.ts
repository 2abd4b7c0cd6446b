/** `deno bench` for the scanner and the pull parsers. A folder after `--` replaces the generated documents. */
import { xmlScanner } from "../mod.ts";
import { folderDocuments, MESSAGE, shapeDocuments } from "./harness/documents.ts";
import { commonestValue } from "./reader/values.ts";
import { pullBatches, pullEach, pullSync, scanAll, selecting } from "./reader/xylem.ts";

let length = 0;
const see = (value: string) => void (length = (length + value.length) | 0);

for (
  const document of Deno.args[0] ? folderDocuments(Deno.args[0]) : [...shapeDocuments(), MESSAGE]
) {
  const bytes = document.bytes();
  const selection = commonestValue(bytes);
  const group = `${document.name}, ${Math.round(bytes.length / 1024)} KiB`;
  const works = {
    "scanner, one path": () => xmlScanner(bytes, selecting(selection, see)),
    "scanner, every name and value": () => scanAll(bytes, see),
    "StaxXmlParserSync": () => pullSync(bytes, see),
    // `deno bench` awaits only a function that is declared async.
    "StaxXmlParser": async () => await pullEach(bytes, see),
    "StaxXmlParser, batches": async () => await pullBatches(bytes, see),
  };
  for (const [name, fn] of Object.entries(works)) {
    Deno.bench({ name: `${document.name}: ${name}`, group, fn });
  }
}
