/** What the bundling step does to the code, besides joining it. */
import type { AssignmentProperty, Class, MethodDefinition, Node, PrivateIdentifier, Program } from "estree";
import { walk } from "estree-walker";
import MagicString from "magic-string";
import type { AstNode, Plugin } from "rollup";
import { minify } from "terser";

/** Stands for `#` while terser runs. */
const HASH = "PRIVATE$";

/**
 * terser has no option to keep the names of private methods, so they pass through it as public ones. A name of one or two
 * letters does not, since terser may give that name to a field.
 */
function withPublicMethods(code: string, program: Program): string {
  const methods = new Set<string>();
  const uses: (PrivateIdentifier & AstNode)[] = [];
  walk(program, {
    enter(node: Node, parent: Node | null) {
      if (node.type !== "PrivateIdentifier" || node.name.length <= 2) return;
      uses.push(node as PrivateIdentifier & AstNode);
      if (parent?.type === "MethodDefinition") methods.add(node.name);
    },
  });
  const text = new MagicString(code);
  for (const { name, start } of uses) if (methods.has(name)) text.update(start, start + 1, HASH);
  return text.toString();
}

/**
 * Node parses a whole file before it runs any of it, so this drops comments, shortens the indentation and the names of
 * variables and private fields, and escapes non-ASCII characters, which slow the parser down. Functions, methods and
 * classes keep their names, and each statement has its own line, so a stack trace is readable. The doc comments stay in
 * the declaration files, where editors look for them.
 */
export const quickToParse: Plugin = {
  name: "quick-to-parse",
  async renderChunk(code) {
    const format = { beautify: true, indent_level: 1, comments: false, preserve_annotations: true, ascii_only: true };
    const mangle = { keep_fnames: true, keep_classnames: true };
    // This only works out constants, which a user's bundler mostly does not. No statement or function is moved.
    const compress = { defaults: false, evaluate: true, reduce_vars: true };
    const source = withPublicMethods(code, this.parse(code) as Program);
    const output = await minify(source, { toplevel: true, ecma: 2020, compress, mangle, format });
    return output.code!.replaceAll(HASH, "#");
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

/** The names of the public fields that the constructor always sets. */
function fieldsSetBy({ body }: Class): string[] {
  const constructor = body.body.find((member) => member.type === "MethodDefinition" && member.kind === "constructor");
  return ((constructor as MethodDefinition | undefined)?.value.body.body ?? []).flatMap((statement) => {
    const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=") return [];
    const { left } = assignment;
    const isOwn = left.type === "MemberExpression" && left.object.type === "ThisExpression" && !left.computed;
    return isOwn && left.property.type === "Identifier" ? [left.property.name] : [];
  });
}

/**
 * Drops what a class says only for TypeScript's sake, and what no minifier drops: `= undefined` after a field, and the
 * bare declaration of a field that the constructor sets. An error keeps the latter, since they give the order in which
 * a console shows its properties.
 */
export const leanFields: Plugin = {
  name: "lean-fields",
  transform(code) {
    const text = new MagicString(code);
    walk(this.parse(code) as Program, {
      enter(node: Node) {
        if (node.type !== "ClassDeclaration" && node.type !== "ClassExpression") return;
        const isError = node.superClass?.type === "Identifier" && /(Error|Exception)$/.test(node.superClass.name);
        const set = isError ? [] : fieldsSetBy(node);
        for (const member of node.body.body) {
          if (member.type !== "PropertyDefinition" || member.computed || member.static) continue;
          const { key, value, start, end } = member as typeof member & AstNode;
          if (value?.type === "Identifier" && value.name === "undefined") {
            text.remove((key as AstNode).end, (value as AstNode).end);
          } else if (!value && key.type === "Identifier" && set.includes(key.name)) text.remove(start, end);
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
