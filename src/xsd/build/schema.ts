/** Builds the components of a schema from its documents, and checks every constraint on them. */
import { quote } from "../../syntax/fault.ts";
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { postOrder } from "../../syntax/post_order.ts";
import type { AttributeSet, ModelGroup, Particle, Schema } from "../components.ts";
import { attributeRestrictionFault, checkDerivation } from "../constraints/complex_derivation.ts";
import { checkContentModel, sizeOf } from "../constraints/content_model.ts";
import { particleRestrictionFault } from "../constraints/particle_restriction.ts";
import { BUILT_IN_LOCATION } from "../documents/built_in.ts";
import type { Collection } from "../documents/collect.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import type { QName } from "../qnames.ts";
import { wordsOf } from "../simple/values.ts";
import type { Tolerance } from "../tolerance.ts";
import { buildAttribute, buildAttributeSet } from "./attributes.ts";
import { buildComplexType } from "./complex_types.ts";
import { Context } from "./context.ts";
import { Definitions, type Space, spaceOf } from "./definitions.ts";
import { completeElement, declareElement } from "./elements.ts";
import { linkKeyref } from "./identity_constraints.ts";
import { checkNotationDeclaration } from "./notations.ts";
import { buildModelGroup } from "./particles.ts";
import { applyRedefinitions } from "./redefine.ts";
import { buildSimpleType } from "./simple_types.ts";

/** For each kind of schema element, its attributes that name a definition to build first, with their symbol spaces. */
const REFERENCES = new Map<string, Readonly<Record<string, Space>>>([
  ["element", { substitutionGroup: "element" }],
  ["restriction", { base: "type" }],
  ["extension", { base: "type" }],
  ["list", { itemType: "type" }],
  ["union", { memberTypes: "type" }],
  ["attribute", { ref: "attribute", type: "type" }],
  ["attributeGroup", { ref: "attribute group" }],
  ["group", { ref: "group" }],
]);

export function buildSchema(collection: Collection, tolerance: Tolerance): Schema {
  const spares = collection.documents.filter(({ spare }) => spare);
  return tolerance.withoutFaultsOf(spares, () => buildComponents(collection, tolerance));
}

function buildComponents(collection: Collection, tolerance: Tolerance): Schema {
  const definitions = new Definitions(collection);
  const restricting = applyRedefinitions(collection.documents, definitions);
  const context = new Context(definitions, tolerance);
  // Elements are declared first, because any definition may refer to them. They are completed last, because they may
  // refer to any definition.
  const elements = definitions.all.filter(({ kind }) => kind === "element");
  const others = definitions.all.filter(({ kind }) => kind !== "element");
  for (const node of postOrder([...elements, ...others], (node) => needsOf(node, definitions), refuseCircle)) {
    context.built.set(node, buildDefinition(context, node, definitions.nameOf(node)));
  }
  // The list grows during the loop: completing an element builds its anonymous type, which may declare more elements.
  for (const [element, node] of context.elements) completeElement(context, element, node);
  for (const [keyref, node] of context.keyrefs) linkKeyref(context, keyref, node);
  checkComplexTypes(context);
  for (const [node, original] of restricting) checkRedefinition(context, node, original);
  const attributes = context.allIn("attribute");
  // The built-in `xml:` attributes stand in for an import. Without one, a wildcard finds no declaration of them.
  if (!collection.documents.some(({ imports }) => imports.has(XML_NAMESPACE))) {
    for (const [name, { location }] of definitions.in("attribute")) {
      if (name.namespace === XML_NAMESPACE && location === BUILT_IN_LOCATION) attributes.delete(name);
    }
  }
  return {
    names: definitions.names,
    elements: context.allIn("element"),
    attributes,
    types: context.allIn("type"),
    ownNamespaces: new Set(collection.documents.filter(({ isGiven }) => isGiven).map(({ namespace }) => namespace)),
    prefixes: new Map(
      collection.documents.flatMap(({ prefixes = [] }) => [...prefixes]).filter(([prefix]) => prefix !== "")
        .map(([prefix, uri]) => [uri, prefix] as const).reverse(),
    ),
    unread: collection.missing,
  };
}

function buildDefinition(context: Context, node: SchemaNode, name: QName) {
  switch (node.kind) {
    case "element":
      return declareElement(context, node, name);
    case "attribute":
      return buildAttribute(context, node, name);
    case "simpleType":
      return buildSimpleType(context, node, name);
    case "complexType":
      return buildComplexType(context, node, name);
    case "group":
      return buildModelGroup(context, node.children[0]);
    case "attributeGroup":
      return buildAttributeSet(context, node);
    default:
      return checkNotationDeclaration(node);
  }
}

function needsOf(node: SchemaNode, definitions: Definitions, needs: SchemaNode[] = []): SchemaNode[] {
  const references = REFERENCES.get(node.kind);
  for (const attribute in references) {
    const value = node.attributes.get(attribute);
    if (value === undefined) continue;
    for (const written of attribute === "memberTypes" ? wordsOf(value) : [value]) {
      const definition = definitions.find(references[attribute], node, written);
      if (definition !== undefined) needs.push(definition);
    }
  }
  if (node.kind === "element") return needs;
  for (const child of node.children) if (child.kind !== "element") needsOf(child, definitions, needs);
  return needs;
}

function refuseCircle(node: SchemaNode): never {
  const name = quote(node.attributes.get("name"));
  throw new XsdError(`The ${spaceOf(node)} ${name} is defined in terms of itself`, node);
}

function checkComplexTypes(context: Context): void {
  const checked = new Set<Particle>();
  for (const [type, node] of context.complexTypes) {
    const { particle } = type;
    if (particle !== undefined && checked.size < checked.add(particle).size) {
      checkContentModel(particle, (parts) => context.spend(parts, node), context.tolerance);
    }
    // Checking a restriction walks the whole content model of its base, so that counts towards the size limit too.
    if (type.derivation === "restriction" && type.base?.kind === "complex") {
      context.spend(sizeOf(type.base.particle), node);
    }
    checkDerivation(type, node, context.tolerance);
  }
}

/** A redefined group that does not hold its original must be a restriction of it. */
function checkRedefinition({ built, tolerance }: Context, node: SchemaNode, original: SchemaNode): void {
  const particleOf = (group: SchemaNode) => ({ min: 1, max: 1, term: built.get(group) as ModelGroup, place: group });
  const fault = node.kind === "group"
    ? particleRestrictionFault(particleOf(node), particleOf(original))
    : attributeRestrictionFault(built.get(node) as AttributeSet, built.get(original) as AttributeSet);
  if (fault === undefined) return;
  const reason = `A redefined ${spaceOf(node)} must hold its original or restrict it, but ${fault}`;
  tolerance.excuse("invalid_derivation", reason, node);
}
