import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { parseXmlAsync } from "../../mod.ts";

async function warningsFor(charset, options) {
  const warnings = [];
  const response = new Response(new TextEncoder().encode("<a>+AOk-</a>"), {
    headers: { "content-type": `text/xml; charset=${charset}` },
  });
  await parseXmlAsync(response, { ...options, onWarning: ({ code, message }) => warnings.push(`${code}: ${message}`) });
  return warnings;
}

it("warns of a charset that it passes over, unless the option encoding decides", async () => {
  assertEquals(await warningsFor("utf-7"), [
    'unsupported_encoding: The charset "utf-7" is not supported, so the input is read as UTF-8',
  ]);
  assertEquals(await warningsFor("utf-7", { encoding: "utf-8" }), []);
  assertEquals(await warningsFor("latin1"), []);
});
