/** The values that callers give to variables. */

import { TreeNode } from "../tree/node.ts";
import { booleanOperand, nodeSet, numberOperand, type Operand, stringOperand } from "./operand.ts";
import { inDocumentOrder } from "./order.ts";

export function variableOperand(value: unknown, refuse: (reason: string) => never): Operand | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "string") return stringOperand(() => value);
  if (typeof value === "number") return numberOperand(() => value);
  if (typeof value === "boolean") return booleanOperand(() => value);
  const members: unknown[] = Array.isArray(value) ? [...value] : [value];
  if (!members.every((member) => member instanceof TreeNode)) {
    refuse("must be a string, a number, a boolean, a node or an array of nodes");
  }
  const home = members.length > 0 ? TreeNode.treeOf(members[0]) : undefined;
  if (members.some((member) => TreeNode.treeOf(member) !== home)) refuse("holds nodes of different documents");
  const nodes = inDocumentOrder(members.map(TreeNode.numberOf));
  return nodeSet(() => nodes, { home, shared: true });
}
