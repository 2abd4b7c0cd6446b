/** `deno bench` for the writers, beside a bare template literal that shows the highest speed they could reach. */
import { Utf8Output, WAYS } from "./writer/outputs.ts";
import { DATA } from "./writer/records.ts";

const output = new Utf8Output();

for (const [shape, data] of Object.entries(DATA)) {
  const records = data();
  for (const [name, way] of Object.entries(WAYS)) {
    const write = way(records);
    Deno.bench({
      name: `${shape}: ${name}`,
      group: `write ${shape} to UTF-8`,
      baseline: name === "template literal",
      // `deno bench` awaits only a function that is declared async.
      fn: async () => await write(output.clear()),
    });
  }
}
