import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import config from "../../deno.json" with { type: "json" };
import { COMMANDS } from "../../src/cli/commands/list.ts";
import { output, xylem } from "./support.ts";

describe("the command line", () => {
  it("gives help and the version wherever they are asked for", async () => {
    for (const args of ["--help", "-h", "help", "select //a --help"]) assertMatch(await output(args), /^Usage:/);
    for (const args of ["--version", "-V"]) assertEquals(await output(args), `${config.version}\n`);
  });

  it("has a help for each command, with its options and an example", async () => {
    for (const [name, { load }] of Object.entries(COMMANDS)) {
      const help = await output(`${name} --help`);
      assertEquals(await output(`help ${name}`), help);
      assertMatch(help, new RegExp(`^Usage:\\n  xylem ${name} [^]*\\nExamples?:\\n.*xylem ${name} `));
      for (const flag of Object.keys((await load()).command.options)) assertStringIncludes(help, `--${flag}`);
      assertStringIncludes(await output("--help"), `\n  ${name} `);
    }
  });

  it("shows the help as a fault when it is empty", async () => {
    const { status, stdout, stderr } = await xylem([]);
    assertEquals([status, stdout, stderr], [2, "", await output("--help")]);
  });

  it("takes options anywhere, and none after --", async () => {
    assertEquals(await output("--limit=1 select --json //b -", "<a><b>1</b><b>2</b></a>"), '"1"\n');
    assertEquals(await output("select -- -/a", "<a>2</a>"), "-2\n");
  });

  for (
    const [args, cause] of [
      ["grep", 'Unknown command "grep"'],
      ["--lenient", "No command"],
      ["check --fast", "Unknown option --fast: xylem check --help"],
      ["--limit 2 check", "--limit does not apply to check"],
      ["check --lenient=no", "takes no value"],
      ["check --encoding", "needs a value"],
      ["check --encoding klingon", "klingon"],
      ["check --csv", "does not apply to check"],
      ["format a.xml b.xml", "more than one file"],
      ["check - -", "standard input twice"],
      ["select", "needs an XPath"],
      ["select //a[ absent.xml", "//a[\n      ^"],
      ["select //a -f n=nope(.)", "nope"],
      ["select //p:a --ns q=urn:q", "--ns p=URI"],
      ["select //a[$v]", "The command has no variables"],
      ["json --each //a[$v]", "The command has no variables"],
      ["select C:/Git/feed/entry", "Git Bash"],
      ["select //a -f n[]=count(b)", "lists nodes"],
      ["select count(//a) --xml", "prints nodes"],
      ["select //a --xml -f b", "both"],
      ["check --jobs 0", "at least 1"],
      ["check --part 0/2", "K from 1"],
      ["check --part 3/2", "K from 1"],
      ["check --fragment --sequence", "both"],
      ["check --invalid-characters drop", "keep"],
      ["select //a -f b[@c='d']", "name=XPATH"],
      ["select //a -f n=. -f n=b", "twice"],
      ["select //a -f n=. --csv --json", "both"],
      ["select //a --csv", "needs columns"],
      ["select count(//a) -f n=.", "nodes"],
      ["select //a --ns urn:a", "prefix=uri"],
      ["select //a --limit 1.5", "whole number"],
      ["check --max-depth 0", "at least 1"],
    ]
  ) {
    it(`refuses ${args} with its cause and status 2`, async () => {
      const { status, stdout, stderr } = await xylem(args, "<a/>");
      assertEquals([status, stdout], [2, ""]);
      assertStringIncludes(stderr, cause);
      assertMatch(stderr, /^xylem: [^]*See xylem --help\.\n$/);
    });
  }
});
