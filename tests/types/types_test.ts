import { fileURLToPath } from "node:url";
import { assert } from "@std/assert";
import { it } from "@std/testing/bdd";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

it("the converter, the DOM and the writers have exact types, and the examples type-check", async () => {
  const examples = [...Deno.readDirSync(path("../../examples"))].filter(({ name }) => name.endsWith(".ts"));
  const files = [
    path("converter_types.ts"),
    path("document_types.ts"),
    path("dom_types.ts"),
    path("../writer/types_test.ts"),
    ...examples.map(({ name }) => path(`../../examples/${name}`)),
  ];
  const args = ["check", "--config", path("../../deno.json"), "--import-map", path("../std/import_map.json"), ...files];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert(success, new TextDecoder().decode(stderr));
});
