/** The schema for schemas (Part 1, appendix A) as a table: what each element may hold and carry. */

export interface Rule {
  /**
   * The allowed attributes, each as `name:form`, with a `!` if it is required; `attribute_forms.ts` has the forms.
   * Every element but `xs:appinfo` and `xs:documentation` may have an `id` as well.
   */
  readonly attributes: string;
  /**
   * The children in their order, after an optional annotation. Spaces separate the steps, and each step is a choice of
   * rules that may end in `?`, `*` or `+`. A rule is named after its element, with a suffix where the element has
   * several rules, as in `element.top`.
   */
  readonly children?: string;
}

export const FACETS: readonly string[] = [
  "minExclusive",
  "minInclusive",
  "maxExclusive",
  "maxInclusive",
  "totalDigits",
  "fractionDigits",
  "length",
  "minLength",
  "maxLength",
  "enumeration",
  "whiteSpace",
  "pattern",
];

const OCCURS = "minOccurs:count maxOccurs:limit";
const VALUE = "default:text fixed:text";
const ELEMENT = `type:qname ${VALUE} nillable:boolean block:blockSet`;
const WILDCARD = "namespace:namespaces processContents:process";
const TYPE_AND_KEYS = "simpleType|complexType? unique|key|keyref*";
const ATTRIBUTES = "attribute|attributeGroup* anyAttribute?";
const CONTENT = `group|all|choice|sequence? ${ATTRIBUTES}`;
const PARTICLES = "element|group|choice|sequence|any*";
const RESTRICTIONS = `simpleType? ${FACETS.join("|")}*`;
const REDEFINABLE = "simpleType.top|complexType.top|group.top|attributeGroup.top|annotation";
const COMPLEX_TYPE = `simpleContent|complexContent|${CONTENT}`;

function facet(form: string): Rule {
  return { attributes: `value:${form}! fixed:boolean` };
}

export const RULES: Readonly<Record<string, Rule>> = {
  "schema": {
    attributes: "targetNamespace:uri version:text finalDefault:finalSet blockDefault:blockSet " +
      "attributeFormDefault:form elementFormDefault:form",
    children: `include|import|redefine|annotation* ${REDEFINABLE}|element.top|attribute.top|notation*`,
  },
  "include": { attributes: "schemaLocation:uri!" },
  "import": { attributes: "namespace:uri schemaLocation:uri" },
  "redefine": { attributes: "schemaLocation:uri!", children: `${REDEFINABLE}*` },
  "annotation": { attributes: "", children: "appinfo|documentation*" },
  "appinfo": { attributes: "source:uri" },
  "documentation": { attributes: "source:uri" },
  "notation": { attributes: "name:name! public:text system:uri" },

  "element.top": {
    attributes: `name:name! ${ELEMENT} substitutionGroup:qname abstract:boolean final:complexSet`,
    children: TYPE_AND_KEYS,
  },
  "element": { attributes: `name:name ref:qname ${ELEMENT} form:form ${OCCURS}`, children: TYPE_AND_KEYS },
  "attribute.top": { attributes: `name:name! type:qname ${VALUE}`, children: "simpleType?" },
  "attribute": { attributes: `name:name ref:qname type:qname ${VALUE} use:use form:form`, children: "simpleType?" },
  "attributeGroup.top": { attributes: "name:name!", children: ATTRIBUTES },
  "attributeGroup": { attributes: "ref:qname!" },
  "any": { attributes: `${WILDCARD} ${OCCURS}` },
  "anyAttribute": { attributes: WILDCARD },

  "complexType.top": {
    attributes: "name:name! mixed:boolean abstract:boolean final:complexSet block:complexSet",
    children: COMPLEX_TYPE,
  },
  "complexType": { attributes: "mixed:boolean", children: COMPLEX_TYPE },
  "simpleContent": { attributes: "", children: "restriction.text|extension.text" },
  "restriction.text": { attributes: "base:qname!", children: `${RESTRICTIONS} ${ATTRIBUTES}` },
  "extension.text": { attributes: "base:qname!", children: ATTRIBUTES },
  "complexContent": { attributes: "mixed:boolean", children: "restriction.complex|extension.complex" },
  "restriction.complex": { attributes: "base:qname!", children: CONTENT },
  "extension.complex": { attributes: "base:qname!", children: CONTENT },

  "group.top": { attributes: "name:name!", children: "all.top|choice.top|sequence.top" },
  "group": { attributes: `ref:qname! ${OCCURS}` },
  "all.top": { attributes: "", children: "element*" },
  "all": { attributes: OCCURS, children: "element*" },
  "choice.top": { attributes: "", children: PARTICLES },
  "choice": { attributes: OCCURS, children: PARTICLES },
  "sequence.top": { attributes: "", children: PARTICLES },
  "sequence": { attributes: OCCURS, children: PARTICLES },

  "unique": { attributes: "name:name!", children: "selector field+" },
  "key": { attributes: "name:name!", children: "selector field+" },
  "keyref": { attributes: "name:name! refer:qname!", children: "selector field+" },
  "selector": { attributes: "xpath:text!" },
  "field": { attributes: "xpath:text!" },

  "simpleType.top": { attributes: "name:name! final:simpleSet", children: "restriction|list|union" },
  "simpleType": { attributes: "", children: "restriction|list|union" },
  "restriction": { attributes: "base:qname", children: RESTRICTIONS },
  "list": { attributes: "itemType:qname", children: "simpleType?" },
  "union": { attributes: "memberTypes:qnames", children: "simpleType*" },
  "minExclusive": facet("text"),
  "minInclusive": facet("text"),
  "maxExclusive": facet("text"),
  "maxInclusive": facet("text"),
  "totalDigits": facet("positive"),
  "fractionDigits": facet("count"),
  "length": facet("count"),
  "minLength": facet("count"),
  "maxLength": facet("count"),
  "whiteSpace": facet("whiteSpace"),
  "enumeration": { attributes: "value:text!" },
  "pattern": { attributes: "value:text!" },
};
