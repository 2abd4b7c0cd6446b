// The part of @std/testing/bdd that the tests use. Each `it` becomes one Deno test, so that Deno counts every `it`.
const groups: string[] = [];

export function describe(name: string, body: () => void): void {
  groups.push(name);
  body();
  groups.pop();
}
export function it(name: string, body: () => void | Promise<void>): void {
  Deno.test([...groups, name].join(" > "), body);
}
