// What the tests import from @std/testing/bdd, on Node.
export { describe, it } from "node:test";
