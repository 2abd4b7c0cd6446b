import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { receive } from "../../examples/receive_invoice.ts";
import { xylem } from "../cli/support.ts";

const data = (name) => fileURLToPath(new URL(`../../examples/data/${name}`, import.meta.url));
const wrong = readFileSync(data("bill.xml"), "utf8");
const right = wrong.replace("9999.99", "3.30");
const TOTAL = "The total must be 3.30, the sum of the lines.";

describe("check --schematron", () => {
  const both = ["check", "--xsd", data("billing.xsd"), "--schematron", data("billing.sch")];

  it("reads standard input once for both validators", async () => {
    const { status, stdout } = await xylem([...both, "--json"], wrong.replace("<ID>", "<ID a=''>"));
    const issues = stdout.trim().split("\n").map((line) => JSON.parse(line));
    assertEquals([status, issues.map(({ line, id }) => [line, id])], [1, [[2, undefined], [5, "TOTAL"]]]);
  });

  it("prints a warning and succeeds", async () => {
    const { status, stdout } = await xylem(both, right.replace("Shiso", ""));
    assertEquals([status, stdout], [0, "(stdin):4:3: warning: A line should have a name. (NAME)\n"]);
  });

  it("prints a syntax error once, as JSON too", async () => {
    for (const words of [both, ["check"]]) {
      const { status, stdout } = await xylem([...words, "--json"], wrong.replace("</ID>", "</Id>"));
      assertEquals([status, JSON.parse(stdout).file, JSON.parse(stdout).line], [1, "(stdin)", 2]);
    }
  });

  it("names the place of a fault in the rules", async () => {
    const { status, stderr } = await xylem(["check", "--schematron", data("billing.xsd")], right);
    assertEquals(status, 2);
    assertStringIncludes(stderr, 'billing.xsd:1:1: Expected the element "schema" of ISO Schematron');
  });
});

describe("the example that receives an invoice", () => {
  async function post(body) {
    const response = await receive(new Request("http://localhost/", { method: "POST", body }));
    return { status: response.status, ...await response.json() };
  }

  it("tells the kind, and gives typed data", async () => {
    const value = {
      id: "A-17",
      lines: [{ name: "Fennel", amount: "1.10" }, { name: "Shiso", amount: "2.20" }],
      total: "3.30",
    };
    assertEquals(await post(right), { status: 200, bill: { kind: "invoice", value }, warnings: [] });
    const note = right.replaceAll("Invoice", "CreditNote").replace("</Total>", "</Total><Corrects>A-1</Corrects>");
    assertEquals((await post(note)).bill, { kind: "creditNote", value: { ...value, corrects: "A-1" } });
  });

  it("answers with each fault's rule, line and message", async () => {
    assertEquals(await post(wrong), { status: 422, faults: [{ rule: "TOTAL", line: 5, message: TOTAL }], omitted: 0 });
    assertEquals((await post(right.replace("1.10", "one"))).faults.map(({ rule, line }) => [rule, line]), [[
      "invalid_value",
      3,
    ]]);
    const { status, faults } = await post(`<!DOCTYPE Invoice>${right}`);
    assertEquals(status, 422);
    assertStringIncludes(faults[0].message, "DOCTYPE");
  });
});
