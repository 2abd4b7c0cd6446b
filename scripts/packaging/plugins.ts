/** What the bundling step does to the code, besides joining it. */
import type { AssignmentProperty, Class, Node, Program } from "estree";
import { walk } from "estree-walker";
import MagicString from "magic-string";
import type { AstNode, Plugin } from "rollup";
import { minify } from "terser";

/**
 * Node parses a whole file before it runs any of it, so this drops comments, shortens the indentation and the names of
 * variables, and escapes non-ASCII characters, which slow the parser down. Functions and classes keep their names, and
 * each statement has its own line, so a stack trace is readable. The doc comments stay in the declaration files, where
 * editors look for them.
 */
export const quickToParse: Plugin = {
  name: "quick-to-parse",
  async renderChunk(code) {
    const format = { beautify: true, indent_level: 1, comments: false, preserve_annotations: true, ascii_only: true };
    const mangle = { keep_fnames: true, keep_classnames: true };
    return (await minify(code, { toplevel: true, ecma: 2020, compress: false, mangle, format })).code;
  },
};

/** Whether defining the class runs code, as a static block or a computed key does. */
function runsAtDefinition({ body }: Class): boolean {
  return body.body.some((member) => member.type === "StaticBlock" || member.computed);
}

/** Rewrites four kinds of syntax, for which terser has no option. */
export const portableSyntax: Plugin = {
  name: "portable-syntax",
  transform(code) {
    const text = new MagicString(code);
    const program = this.parse(code) as Program;
    const sourceOf = (node: Node) => code.slice((node as AstNode).start, (node as AstNode).end);
    const imported = program.body.flatMap((node) => node.type === "ImportDeclaration" ? node.specifiers : []);
    const isNamespace = (node?: Node | null) =>
      node?.type === "Identifier" &&
      imported.some(({ type, local }) => type === "ImportNamespaceSpecifier" && local.name === node.name);
    walk(program, {
      enter(node: Node) {
        const { start, end } = node as AstNode;
        if (node.type === "StaticBlock") {
          // React Native's Babel preset refuses a static block, but takes a static field.
          text.update(start, start + "static".length, `static #block${start} = (() =>`).appendLeft(end, ")();");
        } else if (node.type === "ClassDeclaration" && runsAtDefinition(node)) {
          // A user's bundler would keep this class even if it is unused.
          text.appendRight(start, `const ${node.id.name} = /* @__PURE__ */ (() => `).appendLeft(end, ")();");
        } else if ("regex" in node && node.regex.pattern.includes("\\p{")) {
          // V8 looks up a literal's Unicode properties while it parses, which takes as long as 5 kB of other code.
          const { pattern, flags } = node.regex;
          text.update(start, end, `/* @__PURE__ */ new RegExp(${JSON.stringify(pattern)}, "${flags}")`);
        } else if (node.type === "VariableDeclarator" && node.id.type === "ObjectPattern" && isNamespace(node.init)) {
          // `const { A, B } = module` would make a bundler keep an object with all of that module's exports.
          const from = sourceOf(node.init!);
          const members = node.id.properties as AssignmentProperty[];
          text.update(
            start,
            end,
            members.map(({ key, value }) => `${sourceOf(value)} = ${from}.${sourceOf(key)}`).join(", "),
          );
        }
      },
    });
    return text.toString();
  },
};

/** Lets the types compile in a project whose `lib` does not know `await using`. */
export const withDisposable: Plugin = {
  name: "with-disposable",
  renderChunk: (types) =>
    /Symbol\.(asyncD|d)ispose|Disposable\b/.test(types) ? `/// <reference lib="esnext.disposable" />\n${types}` : null,
};
