// The links and the fences of the README, the manual and the examples' pages.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./examples.ts";

const PAGES = [
  "README.md",
  "examples/bullmq/README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => join("docs", name)),
].filter((page) => page.endsWith(".md"));

const FENCED = /^( *)```\w.*\n(?:(?!.*```).*\n)*\1```$/gm;
const proseOf = (page) => readFileSync(join(ROOT, page), "utf8").replaceAll("\r\n", "\n").replace(FENCED, "");

/** The anchors that GitHub gives to the headings. */
function anchorsOf(page): string[] {
  const headings = proseOf(page).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

function leadsSomewhere(page, link): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

describe("the pages", () => {
  it("close each fence, so that no example is hidden from the tests", () => {
    assertEquals(PAGES.filter((page) => proseOf(page).includes("```")), []);
  });

  it("have no link to a missing file or heading", () => {
    const links = PAGES.flatMap((page) =>
      (proseOf(page).replace(/`[^`]*`/g, "").match(/(?<=\]\()(?!\w+:)[^)]+/g) ?? []).map((link) => [page, link])
    );
    assert(links.length > 100);
    assertEquals(links.filter(([page, link]) => !leadsSomewhere(page, link)), []);
  });
});
